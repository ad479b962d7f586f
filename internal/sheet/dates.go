package sheet

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// DateOrder is the order of day, month and year in a date such as 01/02/2026.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

func dateOrders() []DateOrder { return []DateOrder{DayFirst, MonthFirst, YearFirst} }

func parseDateOrder(text string) (DateOrder, error) {
	if order := DateOrder(units.Normalize(text)); slices.Contains(dateOrders(), order) {
		return order, nil
	}
	return "", errs.Invalidf("%.40q is no order of a date: use dmy, mdy or ymd", text)
}

const firstYear, lastYear = 1970, 2099

var (
	timeAndWeekday = pattern(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? | ?\([月火水木金土日]\)|[t ]\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)? ?(?:z|[+-]\d\d:?\d\d)?$`)
	yearLeads      = pattern(`^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[日.]?|(\d\d)(\d\d))$`)
	eraDate        = pattern(`^(令和|平成|r|h) ?(\d\d?|元)[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?$`)
	dayThenName    = pattern(`^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$`)
	nameThenDay    = pattern(`^([a-z]{3,9})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$`)
	threeNumbers   = pattern(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d?)$`)
	serialNumber   = pattern(`^\d{5}(?:[.,]\d+)?$`)
)

// writtenDate is what a cell may mean: one day, or one for each order in which it can be read.
type writtenDate struct {
	day     string
	inOrder map[DateOrder]string
}

func readDate(c cell, from1904 bool) (d writtenDate) {
	if len(c.text) > 80 {
		return d
	}
	text := timeAndWeekday().ReplaceAllString(units.Normalize(c.text), "")
	if m := yearLeads().FindStringSubmatch(text); m != nil {
		d.day = day(m[1], m[2]+m[4], m[3]+m[5])
	} else if m := eraDate().FindStringSubmatch(text); m != nil {
		year, _ := strconv.Atoi(m[2])
		d.day = day(strconv.Itoa(max(year, 1)+map[string]int{"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}[m[1]]), m[3], m[4])
	} else if m := dayThenName().FindStringSubmatch(text); m != nil {
		d.day = day(m[3], monthNumber(m[2]), m[1])
	} else if m := nameThenDay().FindStringSubmatch(text); m != nil {
		d.day = day(m[3], monthNumber(m[1]), m[2])
	} else if m := threeNumbers().FindStringSubmatch(text); m != nil {
		d.inOrder = map[DateOrder]string{DayFirst: day(m[4], m[3], m[1]), MonthFirst: day(m[4], m[1], m[3]), YearFirst: day(m[1], m[3], m[4])}
	} else if serialNumber().MatchString(text) {
		serial, _ := strconv.ParseFloat(text[:5], 64)
		if date, _ := serialDate(serial, from1904); date >= strconv.Itoa(firstYear) && date < strconv.Itoa(lastYear+1) {
			d.day = date
		}
	}
	return d
}

// day is empty if there is no such day.
func day(year, month, dayOfMonth string) string {
	layout := "2006-1-2"
	if len(year) == 2 {
		layout = "06-1-2"
	}
	date, err := time.Parse(layout, year+"-"+month+"-"+dayOfMonth)
	if err != nil || date.Year() < firstYear || date.Year() > lastYear {
		return ""
	}
	return date.Format(time.DateOnly)
}

func monthNumber(name string) string {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), name) {
			return strconv.Itoa(int(month))
		}
	}
	return ""
}

// serialDate is the day of a spreadsheet's count of days.
func serialDate(serial float64, from1904 bool) (day string, ok bool) {
	const year9999, secondsADay = 2_957_000, 86400
	zero := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		zero = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	if !(serial >= 1 && serial < year9999) {
		return "", false
	}
	return zero.AddDate(0, 0, int(serial+0.5/secondsADay)).Format(time.DateOnly), true
}

// ordersOf are the orders that the user allows, or else those in which all of a file's dates can be read.
func ordersOf(dates []writtenDate, given DateOrder) []DateOrder {
	if given != "" {
		return []DateOrder{given}
	}
	orders := dateOrders()
	for _, d := range dates {
		if len(d.days(dateOrders())) > 0 {
			orders = slices.DeleteFunc(orders, func(order DateOrder) bool { return d.inOrder[order] == "" })
		}
	}
	if len(orders) == 0 {
		return dateOrders() // the file mixes them, so each date must speak for itself
	}
	return orders
}

func (d writtenDate) days(orders []DateOrder) (days []string) {
	for _, order := range orders {
		if day := d.inOrder[order]; day != "" && !slices.Contains(days, day) {
			days = append(days, day)
		}
	}
	return days
}

func (d writtenDate) settle(text string, orders []DateOrder) (string, error) {
	switch days := d.days(orders); {
	case d.day != "":
		return d.day, nil
	case len(days) == 1:
		return days[0], nil
	case len(days) > 1:
		return "", Fault{Option: OptionDates, Cause: errs.Invalidf("%q may be %s or %s, and nothing in the file settles it: write the year first, or give the order",
			text, days[0], days[1])}
	case len(d.days(dateOrders())) > 0:
		return "", Fault{Option: OptionDates, Cause: errs.Invalidf("%q is no date in the order %s: correct it, or the order",
			text, orders[0])}
	}
	return "", errs.Invalidf("%.40q is not a date from %d to %d: write it like 2026-03-31", text, firstYear, lastYear)
}

package sizing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	hoursPerDay = 24
	mostFactor  = 20 // three times the highest of any table: more is a slip of the finger
	servo       = "servo"
)

// Duty describes a drive, so that the maker's table can give its load factor.
type Duty struct {
	Driver        string // "motor" if empty
	Cylinders     int
	Load          string  // "uniform", "moderate", "heavy", "severe", or a machine in the maker's table
	HoursPerDay   float64 // 24 if zero
	Harsh         bool
	HardToService bool
}

// factorTable is one maker's method, as far as the design torque.
type factorTable struct {
	Families       []string       `toml:"families"`
	Source         string         `toml:"source"`
	TorqueConstant units.Torque   `toml:"torque_constant"`
	Columns        []factorColumn `toml:"columns"` // none if the driver does not matter
	Rows           []factorRow    `toml:"rows"`
	HighFromRPM    float64        `toml:"high_from_rpm"`
	HardToService  float64        `toml:"hard_to_service"`
	Slow           struct {
		FromRPM  float64 `toml:"from_rpm"`
		BelowRPM float64 `toml:"below_rpm"`
		Times    float64 `toml:"times"`
	} `toml:"slow"`
	ByLife   steps `toml:"by_life"`
	ByOffset steps `toml:"by_offset"`
}

type factorColumn struct {
	Drivers   []string `toml:"drivers"`
	Cylinders int      `toml:"cylinders"`
	Hours     float64  `toml:"hours"`
	Column    int      `toml:"column"`
}

type factorRow struct {
	Loads   []string    `toml:"loads"`
	Factors [][]float64 `toml:"factors"`
	Note    lang.Text   `toml:"note"`
}

// steps are pairs of an upper bound and its factor.
type steps [][2]float64

// at is the factor of the first step that reaches a value. It reports false beyond the last.
func (s steps) at(value float64) (factor float64, ok bool) {
	for _, step := range s {
		if value <= step[0] {
			return step[1], true
		}
	}
	return 0, false
}

var factorTables = lazyTable[struct {
	Tables []*factorTable `toml:"table"`
}]("factors")

// factorsOf is the family's table. A family without one has no rows, and the usual constant.
func factorsOf(family string) *factorTable {
	for _, table := range factorTables().Tables {
		if slices.Contains(table.Families, family) {
			return table
		}
	}
	return &factorTable{TorqueConstant: 9550 * units.NewtonMetre}
}

func (t *factorTable) torqueNm(kw float64, rpm units.Speed) float64 {
	return t.TorqueConstant.Nm() * kw / float64(rpm)
}

// lowest is the least factor that the maker allows at a speed. Every table starts at 1.
func (t *factorTable) lowest(rpm units.Speed) float64 {
	if float64(rpm) >= t.Slow.FromRPM && float64(rpm) < t.Slow.BelowRPM {
		return t.Slow.Times
	}
	return 1
}

// lookUp gives the duty's factor and says how it was found.
func (t *factorTable) lookUp(duty Duty, rpm units.Speed) (float64, texts, error) {
	duty.Driver = cmp.Or(word(duty.Driver), "motor")
	duty.Load = word(duty.Load)
	if duty.Driver == servo {
		// A servo's factor is the same for every load.
		duty.Load = cmp.Or(duty.Load, "uniform")
	}
	column, notes, err := t.column(duty)
	if err != nil {
		return 0, nil, err
	}
	row, err := t.row(duty.Load)
	if err != nil {
		return 0, nil, err
	}
	low := row.Factors[column][0]
	factor := slices.Max(row.Factors[column])
	switch {
	case low == factor:
		notes.add(lang.F("Load factor %g for %s driven by %s (%s).", factor, duty.Load, duty.Driver, t.Source))
	case float64(rpm) < t.HighFromRPM && !duty.Harsh:
		notes.add(lang.F("Load factor %g to %g for %s (%s): the low end, as the duty is not harsh and under %g rpm.",
			low, factor, duty.Load, t.Source, t.HighFromRPM))
		factor = low
	default:
		notes.add(lang.F("Load factor %g to %g for %s (%s): the high end.", low, factor, duty.Load, t.Source))
	}
	if slow := t.lowest(rpm); slow != 1 {
		factor *= slow
		notes.add(lang.F("It is multiplied by %g for the low speed.", slow))
	}
	if duty.HardToService && t.HardToService > 0 {
		factor += t.HardToService
		notes.add(lang.F("%g is added for a place that is hard to service.", t.HardToService))
	} else if duty.HardToService {
		notes.add(lang.T("This maker adds nothing for a place that is hard to service."))
	}
	notes.add(row.Note)
	return factor, notes, nil
}

// word spells a name as the tables do: "Centrifugal pump" becomes "centrifugal-pump".
func word(text string) string { return strings.ReplaceAll(units.Normalize(text), " ", "-") }

func (t *factorTable) row(load string) (factorRow, error) {
	var loads []string
	for _, row := range t.Rows {
		if slices.Contains(row.Loads, load) {
			return row, nil
		}
		loads = append(loads, row.Loads...)
	}
	if loads == nil {
		return factorRow{}, errs.Invalidf("this family has no table of load factors: give the factor")
	}
	if load == "" {
		return factorRow{}, errs.Invalidf("give a load factor, or describe the load as one of: %s",
			strings.Join(loads, ", "))
	}
	return factorRow{}, errs.Invalidf("the maker's table has no load %.40q: give a load factor, or one of: %s",
		load, strings.Join(loads, ", "))
}

// column is the first of the table's columns that fits the duty's driver, cylinders and hours.
func (t *factorTable) column(duty Duty) (column int, notes texts, err error) {
	if duty.HoursPerDay > hoursPerDay {
		return 0, nil, errs.Invalidf("a day has 24 hours, not %g: give the running hours per day", duty.HoursPerDay)
	}
	if t.Columns == nil {
		return 0, nil, nil
	}
	var drivers []string
	fewest := 0
	for _, c := range t.Columns {
		drivers = append(drivers, c.Drivers...)
		switch {
		case !slices.Contains(c.Drivers, duty.Driver):
			continue
		case duty.Cylinders < c.Cylinders:
			fewest = c.Cylinders
		case c.Hours > 0 && duty.HoursPerDay == 0:
			notes.add(lang.T("The hours per day are not given: 24 are assumed."))
		case duty.HoursPerDay <= cmp.Or(c.Hours, math.Inf(1)):
			return c.Column, notes, nil
		}
	}
	if fewest > 0 {
		return 0, nil, errs.Invalidf(
			"the maker's table covers a %s engine of %d cylinders or more: give the cylinders, or a load factor",
			duty.Driver, fewest)
	}
	slices.Sort(drivers)
	return 0, nil, errs.Invalidf("the maker's table has no driver %.40q: give a load factor, or one of: %s",
		duty.Driver, strings.Join(slices.Compact(drivers), ", "))
}

package station

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

// form shows values as fields and, when it is posted, reads them back, so that one list serves both ways.
type form struct {
	r      *http.Request
	locale web.Locale // with the unit that the form was shown in
	Fields map[string]field
	// Problem is the first fault. Everything that was typed is shown again with it.
	Problem lang.Text
	status  int
	// partial says that a field which was not posted keeps its value.
	partial bool
}

type field struct {
	Name, Value string
	Error       lang.Text
}

func newForm(r *http.Request) *form { return newFormIn(r, web.LocaleOf(r)) }

func newFormIn(r *http.Request, locale web.Locale) *form {
	f := &form{r: r, locale: locale, Fields: map[string]field{}, status: http.StatusOK}
	if unit, err := units.ParseUnit(r.PostFormValue("unit")); err == nil && unit != "" {
		f.locale.Unit = unit
	}
	return f
}

// Unit and DistanceUnit are those of the numbers in the fields.
func (f *form) Unit() units.Unit         { return f.locale.Unit }
func (f *form) DistanceUnit() units.Unit { return tapeUnit(f.locale.Unit) }

// sound reports whether the form was posted without a fault.
func (f *form) sound() bool { return f.r.Method == http.MethodPost && f.Problem.IsZero() }

// check notes err, if it is one, and reports whether the form is still sound.
func (f *form) check(err error) bool {
	if err != nil && f.Problem.IsZero() {
		f.status, f.Problem = web.Explain(f.r, err)
	}
	return f.sound()
}

// refuse marks a field with err.
func (f *form) refuse(name string, err error) {
	marked := f.Fields[name]
	_, marked.Error = web.Explain(f.r, err)
	f.Fields[name] = marked
	f.check(err)
}

// bind ties a field to a variable. Empty text is its zero value, and text that
// comes back as it was shown leaves it alone, so that rounding changes nothing.
func bind[T any](f *form, name string, at *T, parse func(string) (T, error), format func(T) string) {
	shown := field{Name: name, Value: format(*at)}
	text := strings.TrimSpace(f.r.PostFormValue(name))
	posted := f.r.Method == http.MethodPost && (!f.partial || f.r.PostForm.Has(name))
	if posted && text != shown.Value {
		var value T
		if err := ifGiven(text, &value, parse); err != nil {
			shown.Error = lang.Sentence(err)
			f.check(err)
		}
		shown.Value, *at = text, value
	}
	f.Fields[name] = shown
}

func ifGiven[T any](text string, at *T, parse func(string) (T, error)) (err error) {
	if text != "" {
		*at, err = parse(text)
	}
	return err
}

// in is parse for one unit.
func in[U, T any](unit U, parse func(string, U) (T, error)) func(string) (T, error) {
	return func(text string) (T, error) { return parse(text, unit) }
}

// unlessZero is format, except that it leaves the zero value blank.
func unlessZero[T comparable](format func(T) string) func(T) string {
	return func(value T) string {
		if zero := new(T); value == *zero {
			return ""
		}
		return format(value)
	}
}

func (f *form) text(name string, at *string) {
	bind(f, name, at, func(text string) (string, error) { return text, nil }, func(text string) string { return text })
}

func (f *form) tick(name string, at *bool) {
	*at = *at && !f.partial // A box that is not ticked is never posted.
	bind(f, name, at, func(string) (bool, error) { return true, nil }, unlessZero(func(bool) string { return "on" }))
}

func (f *form) whole(name string, at *int) { bind(f, name, at, parseWhole, unlessZero(strconv.Itoa)) }

func (f *form) number(name string, at *float64, parse func(string) (float64, error)) {
	bind(f, name, at, parse, unlessZero(formatNumber))
}

func (f *form) length(name string, at *units.Length, unit units.Unit) {
	bind(f, name, at, in(unit, units.ParseLength), unlessZero(plainLength(unit)))
}

// optionalLength tells zero from no value.
func (f *form) optionalLength(name string, at **units.Length, unit units.Unit) {
	bind(f, name, at, func(text string) (*units.Length, error) {
		length, err := units.ParseLength(text, unit)
		return &length, err
	}, unlessZero(func(length *units.Length) string { return plainLength(unit)(*length) }))
}

func plainLength(unit units.Unit) func(units.Length) string {
	return func(length units.Length) string {
		return cmp.Or(strings.TrimSuffix(strings.TrimRight(length.Fixed(unit, 4), "0"), "."), "0")
	}
}

func formatNumber(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func parseWhole(text string) (int, error) {
	const most = 100_000
	number, err := strconv.Atoi(units.Normalize(text))
	if err != nil || number < 0 || number > most {
		return 0, errs.Invalidf("%.40q is not a whole number from 0 to %d", text, most)
	}
	return number, nil
}

// typingLocale is the browser's language with the unit in which the job's values are typed. The browser's
// own unit only shows results, so touching it in mid-round changes the meaning of nothing.
func typingLocale(r *http.Request, j *job.Job) web.Locale {
	locale := web.LocaleOf(r)
	locale.Unit = cmp.Or(j.Unit, units.MM)
	return locale
}

// tapeUnit is the unit of distances for someone whose dials are in unit.
func tapeUnit(unit units.Unit) units.Unit {
	if unit.Imperial() {
		return units.Inches
	}
	return units.MM
}

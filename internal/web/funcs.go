package web

import (
	"fmt"
	"html/template"
	"time"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
)

// templateFuncs are what every template can call. Words are written in English and marked with t.
func templateFuncs(l Locale) template.FuncMap {
	return template.FuncMap{
		"t": func(id lang.ID, args ...any) string {
			if len(args) == 0 {
				return lang.T(id).In(l.Lang)
			}
			return lang.F(id, args...).In(l.Lang)
		},
		"cite":      func(source string) string { return catalog.Cite(source).In(l.Lang) },
		"text":      func(text lang.Text) string { return text.In(l.Lang) },
		"lang":      func() string { return string(l.Lang) },
		"languages": lang.Languages,
		"unit":      l.Unit.String,
		"length":    func(length units.Length) string { return length.Format(l.Unit) },
		"signed":    func(length units.Length) string { return length.Signed(l.Unit) },
		"number":    func(length units.Length) string { return length.Number(l.Unit) },
		"judged":    func(value units.Length, others ...any) (string, error) { return judged(l, value, others) },

		"distance":     l.Distance,
		"distanceUnit": l.DistanceUnit().String,

		"torque": func(torque units.Torque) string { return torque.Format(units.Nm) },
		"torqueAlso": func(torque units.Torque) string {
			if l.Unit != units.Mils {
				return ""
			}
			return torque.Fixed(units.LbfFt, 1) + " " + units.LbfFt.String()
		},

		"date": func(t time.Time) string { return localTime(t, time.DateOnly) },
		"time": func(t time.Time) string { return localTime(t, "2006-01-02 15:04") },
		"ago":  func(t time.Time) string { return ago(t, time.Now()).In(l.Lang) },

		"icon": icon,
		"mark": func(state any) (template.HTML, error) { return mark(fmt.Sprint(state), l.Lang) },
		"qr":   qrCode,
		"draw": func(figure drawing.Figure) template.HTML { return template.HTML(figure.Draw(l).SVG()) },
	}
}

// judged takes lengths or pointers to them, which a template cannot tell apart.
func judged(l Locale, value units.Length, others []any) (string, error) {
	limits := make([]*units.Length, len(others))
	for i, other := range others {
		switch other := other.(type) {
		case units.Length:
			limits[i] = &other
		case *units.Length:
			limits[i] = other
		default:
			return "", fmt.Errorf("%T is not a length", other)
		}
	}
	return l.Judged(value, limits...), nil
}

func localTime(t time.Time, layout string) string {
	if t.IsZero() {
		return "–"
	}
	return t.Local().Format(layout)
}

func ago(t, now time.Time) lang.Text {
	switch age := now.Sub(t); {
	case t.IsZero():
		return lang.T("never")
	case age < -time.Minute: // A wrong clock must not read as "just now".
		return lang.Verbatim(localTime(t, "2006-01-02 15:04"))
	case age < time.Minute:
		return lang.T("just now")
	case age < time.Hour:
		return lang.F("%d min ago", int(age.Minutes()))
	case age < 48*time.Hour:
		return lang.F("%d h ago", int(age.Hours()))
	default:
		return lang.F("%d days ago", int(age.Hours()/24))
	}
}

package web

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
)

// Locale is the language and the unit, mm or mils, that one browser shows.
type Locale = drawing.Locale

const (
	languageCookie = "aligntool_lang"
	unitCookie     = "aligntool_unit"
)

type defaultLocaleKey struct{}

func withDefaultLocale(r *http.Request, locale Locale) *http.Request {
	return r.WithContext(context.WithValue(r.Context(), defaultLocaleKey{}, locale))
}

// LocaleOf returns what the browser chose with the switch, or else the site's default.
func LocaleOf(r *http.Request) Locale {
	fallback, _ := r.Context().Value(defaultLocaleKey{}).(Locale)
	chosen, _ := lang.Parse(cookieValue(r, languageCookie))
	unit, _ := units.ParseUnit(cookieValue(r, unitCookie))
	return Locale{
		Lang: cmp.Or(chosen, fallback.Lang, acceptedLanguage(r.Header.Get("Accept-Language"))),
		Unit: displayUnit(cmp.Or(unit, fallback.Unit)),
	}
}

func displayUnit(unit units.Unit) units.Unit {
	if unit == units.Mils || unit == units.Inches {
		return units.Mils
	}
	return units.MM
}

func cookieValue(r *http.Request, name string) string {
	if cookie, err := r.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

func acceptedLanguage(header string) lang.Code {
	best, bestWeight := lang.English, 0.0
	for entry := range strings.SplitSeq(header, ",") {
		name, parameter, weighted := strings.Cut(entry, ";")
		weight := 1.0
		if weighted {
			weight, _ = strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(parameter), "q="), 64)
		}
		if code, err := lang.Parse(name); err == nil && weight > bestWeight {
			best, bestWeight = code, weight
		}
	}
	return best
}

// setLocale takes the switch's form and returns to the page that it was on.
func setLocale(w http.ResponseWriter, r *http.Request) error {
	remember := func(name, value string) {
		http.SetCookie(w, &http.Cookie{
			Name: name, Value: value, Path: "/", MaxAge: LongestCookie, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		})
	}
	if name := r.PostFormValue("lang"); name != "" {
		code, err := lang.Parse(name)
		if err != nil {
			return err
		}
		remember(languageCookie, string(code))
	}
	if name := r.PostFormValue("unit"); name != "" {
		unit, err := units.ParseUnit(name)
		if err != nil {
			return err
		}
		remember(unitCookie, string(displayUnit(unit)))
	}
	return Back(w, r)
}

// Back sends the browser to the page that a form was on.
func Back(w http.ResponseWriter, r *http.Request) error {
	back := "/"
	from, err := url.Parse(r.Referer())
	if err == nil && from.Host == r.Host && !strings.HasPrefix(from.RequestURI(), "//") {
		back = from.RequestURI()
	}
	return Redirect(w, r, back)
}

// LongestCookie is the most seconds that browsers keep a cookie.
const LongestCookie = 400 * 24 * 60 * 60

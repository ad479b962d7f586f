package sizing

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

type fitTable struct {
	Source  string             `toml:"source"`
	Edges   []units.Length     `toml:"edges"`
	Classes map[string][][]int `toml:"classes"` // upper and lower µm, by band
}

var (
	fits       = lazyTable[fitTable]("fits")
	fitPattern = sync.OnceValue(func() *regexp.Regexp {
		const class = `([A-Za-z]{1,2}[0-9]{1,2})`
		return regexp.MustCompile(`^[φΦϕØø⌀∅]? ?([0-9][0-9.,]*) ?(?:mm ?)?` + class + `(?: ?[/ -] ?` + class + `)?$`)
	})
)

// Zone is the tolerance of one shaft or one bore.
type Zone struct {
	Nominal      units.Length
	Class        string       // "H7" for a bore, "k6" for a shaft
	Upper, Lower units.Length // deviations from Nominal
	Source       string
}

// ParseFit reads "42H7", "φ42 k6" or "42H7/k6". Of a pair, the bore comes first.
func ParseFit(text string) ([]Zone, error) {
	match := fitPattern().FindStringSubmatch(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
	if match == nil {
		return nil, errs.Invalidf(
			"%.40q is not a fit: write a diameter in mm and a class, like 42H7 for a bore, 42k6 for a shaft or 42H7/k6 for both",
			text)
	}
	nominal, err := units.ParseLength(match[1], units.MM)
	if err != nil {
		return nil, err
	}
	var zones []Zone
	for _, class := range match[2:] {
		if class == "" {
			continue
		}
		zone, err := fits().zone(nominal, strings.Replace(class, "Js", "JS", 1))
		if err != nil {
			return nil, err
		}
		zones = append(zones, zone)
	}
	if len(zones) == 2 && (!zones[0].IsBore() || zones[1].IsBore()) {
		return nil, errs.Invalidf(
			"%q is not a bore and a shaft: write the bore first in capitals, then the shaft in small letters, like 42H7/k6",
			text)
	}
	return zones, nil
}

func (t *fitTable) zone(nominal units.Length, class string) (Zone, error) {
	band := slices.IndexFunc(t.Edges, func(edge units.Length) bool { return nominal <= edge }) - 1
	if band < 0 {
		return Zone{}, errs.Invalidf("%s is outside the table of fits, which runs from over %s up to %s: see ISO 286-2",
			nominal, t.Edges[0], t.Edges[len(t.Edges)-1])
	}
	zone := Zone{Nominal: nominal, Class: class, Source: t.Source}
	var ok bool
	zone.Upper, zone.Lower, ok = t.printed(class, band)
	if ok {
		return zone, nil
	}
	zone.Upper, zone.Lower, ok = t.derived(class, band)
	if ok {
		zone.Source += ", extended by the rules of ISO 286-1"
		return zone, nil
	}
	known := slices.DeleteFunc(slices.Sorted(maps.Keys(t.Classes)), func(name string) bool {
		return len(t.Classes[name][band]) == 0
	})
	return Zone{}, errs.Invalidf("the table of fits has no %s at %s: it has %s", class, nominal, strings.Join(known, " "))
}

func (t *fitTable) printed(class string, band int) (upper, lower units.Length, ok bool) {
	bands := t.Classes[class]
	if bands == nil || len(bands[band]) == 0 {
		return 0, 0, false
	}
	return units.Length(bands[band][0]) * units.Micrometre, units.Length(bands[band][1]) * units.Micrometre, true
}

// derived builds a class such as G6 or js7 from the width of its grade and the
// deviation that all grades of its letter share. J, K, M, N, P, j and k share none.
func (t *fitTable) derived(class string, band int) (upper, lower units.Length, ok bool) {
	letter := strings.TrimRight(class, "0123456789")
	_, below, ok := t.printed("h"+class[len(letter):], band)
	if !ok {
		return 0, 0, false
	}
	width := -below
	if letter == "js" || letter == "JS" {
		return width / 2, -width / 2, true
	}
	for _, grade := range []string{"6", "7", "11"} {
		upper, lower, ok := t.printed(letter+grade, band)
		switch {
		case ok && strings.Contains("defgh", letter):
			return upper, upper - width, true
		case ok && strings.Contains("DEFGHmnp", letter):
			return lower + width, lower, true
		}
	}
	return 0, 0, false
}

// IsBore tells a bore's zone from a shaft's.
func (z Zone) IsBore() bool { return z.Class[0] < 'a' }

// Min is the least diameter in the zone.
func (z Zone) Min() units.Length { return z.Nominal + z.Lower }

// Max is the greatest diameter in the zone.
func (z Zone) Max() units.Length { return z.Nominal + z.Upper }

// String is the zone as a drawing writes it: "42H7".
func (z Zone) String() string { return z.Nominal.Exact(units.MM) + z.Class }

// Excess is how far a measured diameter lies over (+) or under (−) the zone, and 0 within it or on a limit.
func (z Zone) Excess(measured units.Length) units.Length {
	return measured - min(max(measured, z.Min()), z.Max())
}

// Clearance is the least and the most play between a bore and a shaft; interference is negative.
func Clearance(bore, shaft Zone) (least, most units.Length, kind string) {
	least = bore.Min() - shaft.Max()
	most = bore.Max() - shaft.Min()
	switch {
	case least >= 0:
		return least, most, "clearance"
	case most <= 0:
		return least, most, "interference"
	}
	return least, most, "transition"
}

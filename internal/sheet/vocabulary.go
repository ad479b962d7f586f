package sheet

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"aligntool/configs"
	"aligntool/internal/job"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// wordList is a file of configs/sheets/headings, where en.toml explains each key.
type wordList struct {
	AsFound  []string `toml:"as_found"`
	AsLeft   []string `toml:"as_left"`
	Neutral  []string `toml:"neutral"`
	Limit    []string `toml:"limit"`
	Title    []string `toml:"title"`
	Footer   []string `toml:"footer"`
	Total    []string `toml:"total"`
	Ditto    []string `toml:"ditto"`
	Measured []string `toml:"measured"`
	Unnamed  []string `toml:"unnamed"`
	Coupling []string `toml:"coupling"`

	OtherDimensions []string `toml:"other_dimensions"`
	Unrelated       []string `toml:"unrelated"`
	AboutReadings   []string `toml:"about_readings"`
	Failed          []string `toml:"failed"`
	FailedMarks     []string `toml:"failed_marks"`
	Result          []string `toml:"result"`

	Fields    map[field][]string        `toml:"fields"`
	Dials     map[job.Quantity][]string `toml:"dials"`
	Positions map[string][]string       `toml:"positions"`
	Planes    map[string][]string       `toml:"planes"`
	Measures  map[string][]string       `toml:"measures"`
}

// wordLists has every language's words, by the name of its file.
var wordLists = sync.OnceValue(func() map[string]wordList {
	lists := map[string]wordList{}
	names, _ := fs.Glob(configs.SheetHeadings, "sheets/headings/*.toml") // The pattern is well formed.
	for _, name := range names {
		text, _ := fs.ReadFile(configs.SheetHeadings, name) // An embedded file can always be read.
		var list wordList
		if err := textfile.DecodeCleanTOML(name, string(text), &list); err != nil {
			panic(err)
		}
		lists[strings.TrimSuffix(path.Base(name), ".toml")] = list
	}
	return lists
})

// spellings are each field's Japanese headings. The first is that of the Japanese template.
func spellings() map[field][]string {
	japanese := wordLists()["ja"]
	return japanese.spellings()
}

// spellings are the headings that the list's words make for each field.
func (l *wordList) spellings() map[field][]string {
	all := map[field][]string{}
	combine := func(f field, firsts, seconds []string) {
		for _, first := range firsts {
			for _, second := range seconds {
				all[f] = append(all[f], first+second, second+first)
			}
		}
	}
	for f, headings := range l.Fields {
		all[f] = slices.Clone(headings)
	}
	for dial, names := range l.Dials {
		for ending, positions := range l.Positions {
			combine(dialField(dial, ending), names, positions)
		}
		combine(dialField(dial, tirEnding), names, []string{""})
	}
	for plane, planes := range l.Planes {
		for measure, measures := range l.Measures {
			combine(field(plane+"_"+measure), planes, measures)
		}
	}
	return all
}

// vocabulary is the words of all languages together, since sheets mix them.
type vocabulary struct {
	wordList
	// headings has compact keys.
	headings   map[string]knownHeading
	qualifiers []qualifier
}

// knownHeading is a field with the rank of one of its headings: 0 for the standard one, and
// then its place in its language's list.
type knownHeading struct {
	field field
	rank  int
}

// qualifier is a compact word that may stand anywhere in a heading.
type qualifier struct {
	word  string
	stage stage
	limit bool
}

var known = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{headings: map[string]knownHeading{}}
	v.Dials = map[job.Quantity][]string{}
	v.Positions = map[string][]string{}
	v.Planes = map[string][]string{}
	v.Measures = map[string][]string{}
	for _, list := range wordLists() {
		v.merge(list)
	}
	for f, headings := range v.spellings() {
		v.addHeadings(f, headings)
	}
	// A field's own heading goes before a dial's name alone: 面間 is the spacing, and 面間上 a gap.
	for _, list := range wordLists() {
		for f, headings := range list.Fields {
			v.addHeadings(f, headings)
		}
	}
	v.addQualifiers(v.AsFound, qualifier{stage: asFound})
	v.addQualifiers(v.AsLeft, qualifier{stage: asLeft})
	v.addQualifiers(v.Limit, qualifier{limit: true})
	v.addQualifiers(v.Neutral, qualifier{})
	return v
})

func (v *vocabulary) merge(l wordList) {
	v.AsFound = append(v.AsFound, l.AsFound...)
	v.AsLeft = append(v.AsLeft, l.AsLeft...)
	v.Neutral = append(v.Neutral, l.Neutral...)
	v.Limit = append(v.Limit, l.Limit...)
	v.Title = append(v.Title, l.Title...)
	v.Footer = append(v.Footer, l.Footer...)
	v.Total = append(v.Total, l.Total...)
	v.Ditto = append(v.Ditto, l.Ditto...)
	v.Measured = append(v.Measured, l.Measured...)
	v.Unnamed = append(v.Unnamed, l.Unnamed...)
	v.Coupling = append(v.Coupling, l.Coupling...)
	v.OtherDimensions = append(v.OtherDimensions, l.OtherDimensions...)
	v.Unrelated = append(v.Unrelated, l.Unrelated...)
	v.AboutReadings = append(v.AboutReadings, l.AboutReadings...)
	v.Failed = append(v.Failed, l.Failed...)
	v.FailedMarks = append(v.FailedMarks, l.FailedMarks...)
	v.Result = append(v.Result, l.Result...)
	appendEach(v.Dials, l.Dials)
	appendEach(v.Positions, l.Positions)
	appendEach(v.Planes, l.Planes)
	appendEach(v.Measures, l.Measures)
}

func appendEach[K comparable](to, from map[K][]string) {
	for key, words := range from {
		to[key] = append(to[key], words...)
	}
}

func (v *vocabulary) addHeadings(f field, headings []string) {
	for i, heading := range headings {
		v.headings[compact(heading)] = knownHeading{f, i + 1}
	}
	v.headings[compact(string(f))] = knownHeading{f, 0}
}

func (v *vocabulary) addQualifiers(words []string, kind qualifier) {
	for _, word := range words {
		kind.word = compact(word)
		v.qualifiers = append(v.qualifiers, kind)
	}
}

func words(text string) []string {
	return strings.FieldsFunc(units.Normalize(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// compact is text's letters and digits, in lower case.
func compact(text string) string { return strings.Join(words(text), "") }

// isOneOf is true of text that is one of the listed phrases, however it is spaced.
func isOneOf(text string, list []string) bool {
	text = compact(text)
	return slices.ContainsFunc(list, func(phrase string) bool { return compact(phrase) == text })
}

// mentions is true of text that holds one of the listed words. In a script without spaces, one of two or
// more letters may stand anywhere.
func mentions(text string, list []string) bool {
	plain := units.Normalize(text)
	own := strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(list, func(word string) bool {
		return slices.Contains(own, word) || isUnspaced(word) && len([]rune(word)) > 1 && strings.Contains(plain, word)
	})
}

func isUnspaced(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
	})
}

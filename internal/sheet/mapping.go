package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/unicode/norm"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// Skip is the meaning of a column that is not to be read.
const Skip = "skip"

const (
	mappingsFolder = "mappings"
	mappingEnding  = ".toml"
	maxMappingName = 60
)

// Mapping is what a user has said about one layout of sheet, as its file holds it. All of it may be empty.
type Mapping struct {
	Unit      string      `toml:"unit,omitempty"`
	AngleUnit string      `toml:"angle_unit,omitempty"`
	Dates     string      `toml:"dates,omitempty"`
	Decimal   string      `toml:"decimal,omitempty"`
	Encoding  string      `toml:"encoding,omitempty"`
	Worksheet string      `toml:"worksheet,omitempty"`
	Part      string      `toml:"part,omitempty"`
	RPM       units.Speed `toml:"rpm,omitempty"`
	SameDay   string      `toml:"same_day,omitempty"`
	// Columns gives, for a [Column.Name], a standard heading such as "rim_12" or "rim_12 (mil)", or [Skip].
	Columns map[string]string `toml:"columns"`
}

// Pick says what the column with a name is, in place of what the mapping said of it.
func (m *Mapping) Pick(name, meaning string) {
	if m.Columns == nil {
		m.Columns = map[string]string{}
	}
	maps.DeleteFunc(m.Columns, func(other, _ string) bool { return units.Normalize(other) == units.Normalize(name) })
	m.Columns[name] = meaning
}

// With returns the mapping with the options that flags or a form give in place of its own, and
// the options that read a sheet by it. value is empty for one that was not given.
func (m Mapping) With(value func(name string) string) (Mapping, Options, error) {
	get := func(option Option) string { return strings.TrimSpace(value(string(option))) }
	m.Unit = cmp.Or(get(OptionUnit), m.Unit)
	m.AngleUnit = cmp.Or(get(OptionAngleUnit), m.AngleUnit)
	m.Dates = cmp.Or(get(OptionDates), m.Dates)
	m.Decimal = cmp.Or(get(OptionDecimal), m.Decimal)
	m.Encoding = cmp.Or(get(OptionEncoding), m.Encoding)
	m.Worksheet = cmp.Or(get(OptionWorksheet), m.Worksheet)
	m.Part = cmp.Or(get(OptionPart), m.Part)
	m.SameDay = cmp.Or(get(OptionSameDay), m.SameDay)
	badSpeed := parseOption(get(OptionRPM), units.ParseSpeed, &m.RPM)
	options, err := m.options()
	options.By = get(OptionBy)
	return m, options, cmp.Or(badSpeed, err)
}

func (m Mapping) options() (Options, error) {
	o := Options{Worksheet: m.Worksheet, Part: m.Part, RPM: m.RPM, Columns: map[string]string{}}
	for _, name := range slices.Sorted(maps.Keys(m.Columns)) {
		meaning := units.Normalize(m.Columns[name])
		if s := readHeading(meaning); meaning != Skip && (s.field == "" || s.limit) {
			return o, errs.Invalidf("the mapping takes column %.40q for %.40q, which is not known: "+
				"use a heading of the template, like tag or rim_12, or skip", name, m.Columns[name])
		}
		o.Columns[units.Normalize(name)] = meaning
	}
	err := cmp.Or(
		parseOption(m.Unit, parseUnit, &o.Unit),
		parseOption(m.AngleUnit, parseAngleUnit, &o.AngleUnit),
		parseOption(m.Dates, parseDateOrder, &o.Dates),
		parseOption(m.Decimal, ParseDecimal, &o.Decimal),
		parseOption(m.Encoding, textfile.ParseEncoding, &o.Encoding),
		parseOption(m.SameDay, parseSameDay, &o.InOrder),
	)
	return o, err
}

func parseOption[T any](text string, parse func(string) (T, error), into *T) (err error) {
	if text != "" {
		*into, err = parse(text)
	}
	return err
}

func parseSameDay(text string) (inOrder bool, err error) {
	if compact(text) != "inorder" {
		return false, errs.Invalidf("%.40q says nothing known of the rows of one day: use in-order", text)
	}
	return true, nil
}

func parseAngleUnit(text string) (string, error) {
	if unit := units.Normalize(text); isAngleUnit(unit) {
		return unit, nil
	}
	return "", errs.Invalidf("%.40q is no unit of an angle: use mm/100mm, mm/m, mil/in, mrad or deg", text)
}

// pick gives the column the meaning that the user chose for it, if any. A unit in its heading still counts.
func (c *column) pick(meanings map[string]string) {
	if len(meanings) == 0 {
		return
	}
	meaning, ok := meanings[units.Normalize(c.name)]
	if !ok {
		return
	}
	chosen := readHeading(meaning)
	if chosen.field != "" && chosen.field == c.field && !c.limit {
		chosen.rank = c.rank
		chosen.unit = cmp.Or(chosen.unit, c.unit)
		chosen.angleUnit = cmp.Or(chosen.angleUnit, c.angleUnit)
	}
	c.sense = chosen
	c.picked = true
	for _, unit := range unitCandidates(units.Normalize(c.heading)) {
		if c.unit == "" && c.angleUnit == "" {
			c.takeUnit(unit)
		}
	}
}

// unitCandidates are the parts of a heading in any language that may be its unit: what it has
// in brackets, and each word but "in".
func unitCandidates(plain string) (all []string) {
	for _, match := range bracketed().FindAllStringSubmatch(plain, -1) {
		all = append(all, match[1])
	}
	return append(all, slices.DeleteFunc(strings.Fields(plain), func(word string) bool { return word == "in" })...)
}

// Column is a column of a sheet with what it was taken for.
type Column struct {
	Letter, Heading string
	// Name is its key in [Mapping.Columns].
	Name string
	// Meaning is a [Meaning.Name] or [Skip]. It is empty if the user must say which.
	Meaning string
	// Unit is the one that its heading or the mapping names, or empty.
	Unit string
	// Values are its first few, as they are written.
	Values []string
}

// describeColumns lists the columns that have a heading or a value.
func (t *table) describeColumns() (all []Column) {
	const shownValues = 3
	for at, c := range t.header.columns {
		described := Column{
			Letter: columnLetter(at), Heading: c.heading, Name: c.name,
			Meaning: cmp.Or(string(c.field), Skip), Unit: cmp.Or(string(c.unit), c.angleUnit),
		}
		if c.unclear {
			described.Meaning = ""
		}
		for _, r := range t.body() {
			if text := r.at(at).display(); text != "" {
				described.Values = append(described.Values, fmt.Sprintf("%.30s", lang.Printable(text)))
			}
			if len(described.Values) == shownValues {
				break
			}
		}
		if c.heading != "" || described.Values != nil {
			all = append(all, described)
		}
	}
	return all
}

// warnOfAbsentColumns names the columns that a mapping reads and the sheet lacks, as when its layout has changed.
func (s *Sheet) warnOfAbsentColumns(t *table) {
	for _, name := range slices.Sorted(maps.Keys(t.given.Columns)) {
		present := slices.ContainsFunc(t.header.columns, func(c column) bool { return units.Normalize(c.name) == name })
		if !present && t.given.Columns[name] != Skip {
			s.warn("The mapping has a column %.40q, which this sheet lacks.", name)
		}
	}
}

// Mappings are those that are saved in a data folder, each in a file mappings/NAME.toml.
type Mappings struct{ folder string }

// MappingsIn returns the mappings of a data folder, which need not exist.
func MappingsIn(dataDir string) Mappings { return Mappings{filepath.Join(dataDir, mappingsFolder)} }

// Names lists the saved mappings in order.
func (m Mappings) Names() (names []string) {
	files, _ := os.ReadDir(m.folder) // Without the folder there are none.
	for _, file := range files {
		name, isMapping := strings.CutSuffix(file.Name(), mappingEnding)
		if isMapping && checkMappingName(name) == nil {
			names = append(names, name)
		}
	}
	return names
}

// savedAs is the name under which a mapping is saved, in any case or width, or empty.
func (m Mappings) savedAs(name string) string {
	for _, saved := range m.Names() {
		if units.Normalize(saved) == units.Normalize(name) {
			return saved
		}
	}
	return ""
}

// Load reads a saved mapping. The error for an unknown name is [errs.NotFound].
func (m Mappings) Load(name string) (Mapping, error) {
	saved := m.savedAs(name)
	if saved == "" && m.Names() == nil {
		return Mapping{}, errs.NotFoundf(
			"no mapping is saved as %.60q, or under any other name: save one on the import page, or give the path of its file", name)
	}
	if saved == "" {
		return Mapping{}, errs.NotFoundf("no mapping is saved as %.60q: save it on the import page, or use one of %q",
			name, m.Names())
	}
	return ReadMapping(filepath.Join(m.folder, saved+mappingEnding))
}

// ReadMapping reads a mapping's file.
func ReadMapping(path string) (Mapping, error) {
	var mapping Mapping
	err := textfile.ReadTOML(path, &mapping)
	if errs.CodeOf(err) == errs.Invalid {
		return mapping, errs.Invalidf("%w\na mapping is a TOML file: a line %s, and under it a line like %s for each column",
			err, "[columns]", `"Radial oben" = "rim_12"`)
	}
	return mapping, err
}

// Save keeps a mapping under a name, in place of any that has it, and returns the name as [Mappings.Names] lists it.
func (m Mappings) Save(name string, mapping Mapping) (string, error) {
	name = norm.NFC.String(strings.TrimSpace(name))
	if err := checkMappingName(name); err != nil {
		return "", err
	}
	name = cmp.Or(m.savedAs(name), name)
	if err := os.MkdirAll(m.folder, 0o750); err != nil {
		return "", textfile.DiskFault(err)
	}
	return name, textfile.Replace(filepath.Join(m.folder, name+mappingEnding), 0o644, func(w io.Writer) error {
		_, err := io.WriteString(w, "# How aligntool reads one layout of sheet. Each column has a standard heading, or 'skip'.\n")
		return errors.Join(err, toml.NewEncoder(w).Encode(mapping))
	})
}

// checkMappingName allows what is a file's name on every system.
func checkMappingName(name string) error {
	unfit := func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune(" -_()・　", r)
	}
	if name == "" || len([]rune(name)) > maxMappingName || strings.ContainsFunc(name, unfit) {
		return errs.Invalidf("give the mapping a name of up to %d letters, digits, spaces and dashes", maxMappingName)
	}
	return nil
}

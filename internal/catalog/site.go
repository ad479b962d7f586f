package catalog

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// mostSiteRows keeps start-up quick: every site file is read and cross-checked by every command.
const mostSiteRows = 2000

// site is what a site's files say about every part.
type site struct {
	// general is the one table that the site chose. If it is nil, all of tables apply.
	general     *generalTable
	tables      []*generalTable
	tightenings []*tightening
}

// siteFile is one catalogue file in the data folder.
type siteFile struct {
	GeneralTable string        `toml:"general_table"`
	Families     []*family     `toml:"family"`
	Tightenings  []*tightening `toml:"tighten"`

	path  string
	lines []string
}

func (c *Catalog) loadSite(paths []string, tables []*generalTable) error {
	files, err := readSiteFiles(paths)
	if err != nil {
		return err
	}
	c.site.tables = tables
	if c.site.general, err = chooseGeneralTable(files, tables); err != nil {
		return err
	}
	for _, file := range files {
		for i, f := range file.Families {
			if err := c.addFamily(f, file, i); err != nil {
				return err
			}
		}
	}
	// Tightenings come last, so that one may name another file's family.
	for _, file := range files {
		for i, t := range file.Tightenings {
			t.file = filepath.Base(file.path)
			if key, err := c.addTightening(t); err != nil {
				return file.fault(file.lineIn("tighten", i, key), err)
			}
		}
	}
	return nil
}

func readSiteFiles(paths []string) ([]*siteFile, error) {
	var files []*siteFile
	rows := 0
	for _, path := range paths {
		file, err := readSiteFile(path)
		if err != nil {
			return nil, err
		}
		rows += file.rows()
		if rows > mostSiteRows {
			return nil, file.fault(0, errs.Invalidf(
				"the site's files hold more than %d families, sizes and tightened parts: keep those that the site uses",
				mostSiteRows))
		}
		files = append(files, file)
	}
	return files, nil
}

func (f *siteFile) rows() (rows int) {
	for _, family := range f.Families {
		rows += 1 + len(family.Sizes)
	}
	for _, t := range f.Tightenings {
		rows += len(t.Parts)
	}
	return rows
}

func readSiteFile(path string) (*siteFile, error) {
	opened, err := os.Open(path)
	if err != nil {
		return nil, errs.Invalidf("a site catalogue file cannot be read: %w", err)
	}
	defer opened.Close()
	data, err := io.ReadAll(io.LimitReader(opened, textfile.MaxTOMLBytes+1))
	if err != nil {
		return nil, err
	}
	file := &siteFile{path: path}
	if err := textfile.DecodeTOML(path, data, file); err != nil {
		return nil, err
	}
	text, err := textfile.TOMLText(data)
	file.lines = strings.Split(text, "\n")
	return file, err
}

// lineIn finds the line of the nth [[table]], or the first line after it that holds word.
// It is 0 if the file is written some other way.
func (f *siteFile) lineIn(table string, nth int, word string) (line int) {
	seen := -1
	for i, text := range f.lines {
		text, _, _ = strings.Cut(text, "#")
		if strings.Join(strings.Fields(text), "") == "[["+table+"]]" {
			seen++
			if seen == nth {
				line = i + 1
			}
		}
		if (seen == nth || table == "") && word != "" && strings.Contains(strings.ReplaceAll(text, "'", `"`), word) {
			return i + 1
		}
	}
	return line
}

func (f *siteFile) fault(line int, err error) error {
	place := f.path
	if line > 0 {
		place = fmt.Sprintf("%s:%d", f.path, line)
	}
	return errs.Invalidf("%s: %w", place, err)
}

// chooseGeneralTable returns the table that the site's files name, or nil if they name none.
func chooseGeneralTable(files []*siteFile, tables []*generalTable) (*generalTable, error) {
	var chosen *generalTable
	chosenIn := ""
	for _, file := range files {
		if file.GeneralTable == "" {
			continue
		}
		line := file.lineIn("", 0, "general_table")
		at := slices.IndexFunc(tables, func(t *generalTable) bool { return strings.EqualFold(t.Name, file.GeneralTable) })
		if at < 0 {
			return nil, file.fault(line, errs.Invalidf(`unknown general_table %q: use "metric" or "mils"`,
				file.GeneralTable))
		}
		if chosen != nil && tables[at] != chosen {
			return nil, file.fault(line, errs.Invalidf("general_table differs from that in %s: keep one of them", chosenIn))
		}
		chosen = tables[at]
		chosenIn = file.path
	}
	return chosen, nil
}

func (c *Catalog) addFamily(f *family, file *siteFile, nth int) error {
	fault := func(word string, err error) error { return file.fault(file.lineIn("family", nth, word), err) }
	if designationKey(f.Name) == "" {
		return fault("", errs.Invalidf(`a family needs a name, such as name = "GX"`))
	}
	if c.Sizes(f.Name) != nil {
		return fault("name", errs.Invalidf(
			"there is already a family %s: choose another name, or change its limits with [[tighten]]", f.Name))
	}
	f.nameSources(filepath.Base(file.path))
	if f.Like != "" {
		base := familyNamed(c.families, f.Like)
		if base == nil {
			return fault("like", errs.Invalidf(
				"like = %q names no family: use a built-in one or one defined earlier", f.Like))
		}
		f.inherit(base)
	}
	if len(f.Sizes) == 0 {
		return fault("", errs.Invalidf(`%s has no sizes: add sizes = [{ size = "100" }]`, f.Name))
	}
	if !slices.Contains([]notation{"", snsNotation, sankiNotation}, f.Notation) {
		return fault("notation", errs.Invalidf(`unknown notation %q: use "sns" or "sanki", or leave it out`, f.Notation))
	}
	if f.Procedure != "" && !slices.Contains(couplingProcedures(), f.Procedure) {
		return fault("procedure", errs.Invalidf("unknown procedure %q: leave it out, or use one of %s",
			f.Procedure, strings.Join(couplingProcedures(), ", ")))
	}
	f.link()
	taken := c.keys()
	for _, s := range f.Sizes {
		err := s.check()
		if err == nil {
			err = c.checkUnique(s, taken)
		}
		if err != nil {
			return fault(`"`+s.Size+`"`, errs.Invalidf("%s: %w", s.name(), err))
		}
	}
	c.families = append(c.families, f)
	return nil
}

// nameSources makes every figure that a site gives name the site's file.
func (f *family) nameSources(file string) {
	sets := []*rules{&f.rules}
	for _, s := range f.Sizes {
		sets = append(sets, &s.rules)
	}
	for _, id := range checkIDs {
		source := f.Source
		if shared := *f.slot(id); shared != nil {
			source = cmp.Or(shared.Source, source)
		}
		for _, set := range sets {
			if r := *set.slot(id); r != nil {
				r.Source = siteSource(cmp.Or(r.Source, source), file)
				r.origin = OriginSiteFamily
			}
		}
	}
	f.Source = siteSource(f.Source, file)
}

// siteFileMark is in the source of every figure that a site gave.
const siteFileMark = "site file "

func siteSource(source, file string) string {
	if source == "" {
		return siteFileMark + file
	}
	return source + " (" + siteFileMark + file + ")"
}

// keys maps every spelling in the catalogue to its size.
func (c *Catalog) keys() map[string]*size {
	keys := map[string]*size{}
	for _, f := range c.families {
		for _, s := range f.Sizes {
			for _, key := range s.keys {
				keys[key] = s
			}
		}
	}
	return keys
}

// checkUnique keeps a new size from taking over a designation, and with it the maker's limits.
func (c *Catalog) checkUnique(s *size, taken map[string]*size) error {
	for _, key := range s.keys {
		other := taken[key]
		if known, rest := c.match(key); other == nil && known != nil && known.family.Notation != "" {
			if _, ok := known.family.Notation.read(rest); ok {
				other = known
			}
		}
		if other != nil && other != s {
			return errs.Invalidf("this reads the same as %s: give each size a designation of its own", other.name())
		}
		taken[key] = s
	}
	return nil
}

package catalog

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"aligntool/configs"
	"aligntool/internal/lang"
	"aligntool/internal/textfile"
)

// Catalog is the built-in parts and a site's additions. It never changes once
// loaded, so goroutines may share it.
type Catalog struct {
	families []*family
	site     *site
	entered  []Datasheet
	warnings []lang.Text
}

type builtInFile struct {
	Families []*family       `toml:"family"`
	General  []*generalTable `toml:"general"`
}

var builtIn = sync.OnceValues(readBuiltIn)

func readBuiltIn() (all builtInFile, err error) {
	names, err := fs.Glob(configs.Couplings, "couplings/*.toml")
	if err != nil {
		return all, err
	}
	for _, name := range names {
		var file builtInFile
		if err := decodeEmbedded(configs.Couplings, name, &file); err != nil {
			return all, err
		}
		for _, f := range file.Families {
			if base := familyNamed(all.Families, f.Like); base != nil {
				f.inherit(base)
			}
			f.link()
			all.Families = append(all.Families, f)
		}
		all.General = append(all.General, file.General...)
	}
	return all, nil
}

func decodeEmbedded[T any](files fs.FS, name string, into *T) error {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	return textfile.DecodeCleanTOML(name, string(data), into)
}

// Load reads the built-in catalogue and the site's files in dataDir, which may be "" or missing.
func Load(dataDir string) (*Catalog, error) {
	folder, err := listSiteFolder(dataDir)
	if err != nil {
		return nil, err
	}
	entered, err := readEntered(dataDir)
	if err != nil {
		return nil, err
	}
	c, err := load(slices.Concat(folder.toml, folder.text), entered)
	if err != nil && len(folder.text) > 0 {
		// A text file may be only a draft, so its mistakes do not stop the work.
		var names []lang.Text
		for _, path := range folder.text {
			names = append(names, lang.Verbatim(filepath.Base(path)))
		}
		folder.warnings = append(folder.warnings, lang.F("Not read from the data folder: %s. %s",
			lang.List(names), lang.Message(err)))
		c, err = load(folder.toml, entered)
	}
	if err != nil {
		return nil, err
	}
	c.warnings = folder.warnings
	return c, nil
}

func load(sitePaths []string, entered []Datasheet) (*Catalog, error) {
	base, err := builtIn()
	if err != nil {
		return nil, err
	}
	c := &Catalog{families: slices.Clone(base.Families), site: &site{}, entered: entered}
	if err := c.loadSite(sitePaths, base.General); err != nil {
		return nil, err
	}
	return c, nil
}

// Warnings name the files in the data folder that look meant for the catalogue and were not read.
func (c *Catalog) Warnings() []lang.Text { return c.warnings }

func familyNamed(families []*family, name string) *family {
	if name == "" {
		return nil
	}
	key := designationKey(name)
	if at := slices.IndexFunc(families, func(f *family) bool { return designationKey(f.Name) == key }); at >= 0 {
		return families[at]
	}
	return nil
}

// Sizes lists a family's sizes in the catalogue's order, or none for an unknown family.
func (c *Catalog) Sizes(family string) (parts []Part) {
	if f := familyNamed(c.families, family); f != nil {
		for _, s := range f.Sizes {
			parts = append(parts, s.part(c.site))
		}
	} else if f, rest := matchClampFamily(designationKey(family)); f != "" && rest == "" {
		for _, row := range f.Table().Sizes {
			parts = append(parts, clampPart(row))
		}
	}
	return parts
}

// all reads every clamp table, so the way to a known coupling must not call it.
func (c *Catalog) all() (parts []Part) {
	for _, f := range c.families {
		parts = append(parts, c.Sizes(f.Name)...)
	}
	for _, sheet := range c.entered {
		parts = append(parts, c.FromDatasheet(sheet))
	}
	for _, f := range ClampFamilies() {
		parts = append(parts, c.Sizes(string(f))...)
	}
	for _, ring := range c.Sizes(string(SCE300)) {
		if pressed, ok := ring.withF300S(); ok {
			parts = append(parts, pressed)
		}
	}
	return parts
}

// Search lists the parts whose designation, family, maker or title holds every
// word of text. A whole designation finds just that part; "" finds them all.
func (c *Catalog) Search(text string) []Part {
	if part, err := c.Find(text); err == nil {
		return []Part{part}
	}
	if len(text) > maxDesignationBytes {
		return nil
	}
	var words []string
	for word := range strings.FieldsSeq(text) {
		words = append(words, designationKey(word))
	}
	var whole, partly []Part
	for _, p := range c.all() {
		names := []string{p.Designation, p.Family, p.Maker, p.Title.EN, p.Title.In(lang.Japanese)}
		about := designationKey(strings.Join(names, "|"))
		if slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(about, word) }) {
			continue
		}
		partly = append(partly, p)
		if !slices.ContainsFunc(words, func(word string) bool { return !holdsWhole(about, word) }) {
			whole = append(whole, p)
		}
	}
	return listOr(whole, partly)
}

// holdsWhole reports whether word is in text other than as a piece of a longer number.
func holdsWhole(text, word string) bool {
	cuts := func(at int) bool {
		return at > 0 && at < len(text) && isDigit(rune(text[at-1])) && isDigit(rune(text[at]))
	}
	for at := range len(text) {
		if strings.HasPrefix(text[at:], word) && !cuts(at) && !cuts(at+len(word)) {
			return true
		}
	}
	return false
}

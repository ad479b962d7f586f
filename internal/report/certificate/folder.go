package certificate

import (
	"os"
	"path/filepath"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/report/document"
	"aligntool/internal/store"
	"aligntool/internal/textfile"
)

// maxLogoSide bounds, in pixels, the memory that a logo takes.
const maxLogoSide = 6000

// folder is the data folder from which a certificate is printed.
type folder struct {
	dir      string
	settings job.Settings
	// fault says why there are no settings. A mistake in them must not keep back a certificate.
	fault error
}

func openFolder(jobs *store.Store) folder {
	site, err := jobs.Site()
	if err != nil {
		return folder{fault: err}
	}
	return folder{dir: jobs.Logbook().Dir(), settings: site.Settings}
}

// read returns the file that a key of the settings names. A fault is the data folder's, and not the request's.
func (f folder) read(key, name string) ([]byte, error) {
	if !filepath.IsLocal(name) {
		return nil, errs.Unavailablef("%[1]s in %[2]s is %[3]q: copy the %[1]s into %[4]s, and give only its file's name",
			key, store.SettingsFile, name, f.dir)
	}
	data, err := os.ReadFile(filepath.Join(f.dir, name))
	if err != nil {
		return nil, errs.Unavailablef("cannot read the %s %q that %s names (%w): put it in %s, or correct the name",
			key, name, store.SettingsFile, textfile.DiskFault(err), f.dir)
	}
	return data, nil
}

// letterhead is the contractor's name and logo. Either may be absent, and warnings say why if it was asked for.
type letterhead struct {
	company  string
	logo     *document.Photo
	warnings []lang.Text
}

func (f folder) letterhead() (head letterhead) {
	leaveOut := func(what lang.Text, why error) {
		head.warnings = append(head.warnings, lang.Join(what, lang.Sentence(why)))
	}
	if f.fault != nil {
		leaveOut(lang.T("The company's name and logo were not looked for."), f.fault)
		return head
	}
	if err := job.CheckName(lang.F("company in %s", store.SettingsFile), f.settings.Company, false); err != nil {
		leaveOut(lang.T("The company's name is not printed."), err)
	} else {
		head.company = f.settings.Company
	}
	var err error
	if head.logo, err = f.logo(); err != nil {
		leaveOut(lang.T("The logo is not printed."), err)
	}
	return head
}

// logo returns nil if the settings name none.
func (f folder) logo() (*document.Photo, error) {
	name := f.settings.Logo
	if name == "" {
		return nil, nil
	}
	data, err := f.read("logo", name)
	if err != nil {
		return nil, err
	}
	logo, err := document.NewPhoto(data, maxLogoSide)
	if err != nil {
		return nil, errs.Invalidf(
			"the logo %q that %s names cannot be used: save it as a PNG or JPEG of at most %d pixels a side",
			name, store.SettingsFile, maxLogoSide)
	}
	return logo, nil
}

// fonts returns the font that the settings name, if they name one.
func (f folder) fonts() ([]*document.Font, error) {
	name := f.settings.Font
	if name == "" {
		return nil, nil
	}
	data, err := f.read("font", name)
	if err != nil {
		return nil, err
	}
	font, err := document.ParseFont(data)
	if err != nil {
		return nil, errs.Unavailablef("the font %q that %s names: %w", name, store.SettingsFile, err)
	}
	return []*document.Font{font}, nil
}

// setPDF renders the document with the site's font, and warns of the characters that no font has.
func (f *File) setPDF(doc document.Document, from folder) (err error) {
	if doc.Fonts, err = from.fonts(); err != nil {
		return err
	}
	data, missing, err := doc.PDF()
	f.Data = data
	if err != nil || len(missing) == 0 {
		return err
	}
	const mostListed = 20
	remedy := lang.F(
		`To print them, put a TrueType font that has them in the data folder, and name it in %s: font = "NAME.ttf".`,
		store.SettingsFile)
	if from.fault != nil {
		remedy = lang.F("The site's font was not looked for: %s", lang.Sentence(from.fault))
	}
	f.Warnings = append(f.Warnings, lang.Join(lang.F(
		"The font lacks %[1]U, which the PDF shows by code point, in a box. The HTML certificate uses the reader's fonts.",
		missing[:min(len(missing), mostListed)]), remedy))
	return nil
}

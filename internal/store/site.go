package store

import (
	"errors"
	"os"
	"slices"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/textfile"
)

// SettingsFile is the name of the site's settings in a data folder.
const SettingsFile = "site.toml"

// LoadSite reads a data folder's catalogue files and settings. The folder need not exist.
// A fault in them is errs.Unavailable: it is not the request's, and passes when the file is mended.
func LoadSite(dir string) (*job.Site, error) {
	site, err := readSite(dir)
	return site, errs.WithCode(errs.Unavailable, err)
}

func readSite(dir string) (*job.Site, error) {
	parts, err := catalog.Load(dir)
	if err != nil {
		return nil, err
	}
	site := &job.Site{Catalog: parts, Settings: job.Settings{TorqueBand: bolting.DefaultBand()}}
	site.Warnings = parts.Warnings()
	path, warning, err := textfile.Find(dir, SettingsFile)
	if err != nil {
		return nil, err
	}
	if !warning.IsZero() {
		site.Warnings = append(slices.Clone(site.Warnings), warning)
	}
	if err := textfile.ReadTOML(path, &site.Settings); err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	if err := site.TorqueBand.Validate(); err != nil {
		return nil, errs.Invalidf("%s: %w", path, err)
	}
	return site, nil
}

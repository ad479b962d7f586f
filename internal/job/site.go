package job

import (
	"errors"
	"os"
	"path/filepath"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/textfile"
	"aligntool/internal/units"
)

// SettingsFile is the name of the site's settings in a data folder.
const SettingsFile = "site.toml"

// Settings are the site's choices. A job copies them when it is opened.
type Settings struct {
	Name       string         `toml:"name"` // of the site, for jobs that give none
	TorqueBand bolting.Band   `toml:"torque_band"`
	ShimKit    []units.Length `toml:"shim_kit"`
}

// Site is what a data folder says besides its logbook.
type Site struct {
	Catalog *catalog.Catalog
	Settings
}

// LoadSite reads a data folder's catalogue files and settings. The folder need not exist.
func LoadSite(dir string) (*Site, error) {
	parts, err := catalog.Load(dir)
	if err != nil {
		return nil, err
	}
	site := &Site{Catalog: parts, Settings: Settings{TorqueBand: bolting.DefaultBand()}}
	path := filepath.Join(dir, SettingsFile)
	if err := textfile.ReadTOML(path, &site.Settings); err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	if err := site.TorqueBand.Validate(); err != nil {
		return nil, errs.Invalidf("%s: %w", path, err)
	}
	return site, nil
}

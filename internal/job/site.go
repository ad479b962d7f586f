package job

import (
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Settings are the site's choices. A job copies them when it is opened.
type Settings struct {
	Name       string         `toml:"name"` // of the site, for jobs that give none
	TorqueBand bolting.Band   `toml:"torque_band"`
	ShimKit    []units.Length `toml:"shim_kit"`
	// EachBolt forbids one tap for a whole pass of bolts.
	EachBolt bool `toml:"each_bolt"`
	// Font names a TrueType file in the data folder, for letters that the built-in fonts lack.
	Font string `toml:"font"`
	// Customer is whom the work is for, in jobs that name no one.
	Customer string `toml:"customer"`
	// Company and Logo head the certificates that are printed from the data folder. Logo names a PNG or JPEG in it.
	Company string `toml:"company"`
	Logo    string `toml:"logo"`
}

// Site is what a data folder says besides its logbook.
type Site struct {
	Catalog *catalog.Catalog
	Settings
	// Warnings name the files in the folder that look meant for the product and were not read.
	Warnings []lang.Text
}

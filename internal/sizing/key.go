package sizing

import (
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Key is a parallel key and its keyways. What the catalogues leave out is zero.
type Key struct {
	Over           units.Length `toml:"over"`
	UpTo           units.Length `toml:"up_to"`
	Width          units.Length `toml:"width"`
	Height         units.Length `toml:"height"`
	ShaftDepth     units.Length `toml:"shaft_depth"`     // t1
	HubDepth       units.Length `toml:"hub_depth"`       // t2
	HubDepth1976   units.Length `toml:"hub_depth_1976"`  // where the older edition differs
	DepthTolerance units.Length `toml:"depth_tolerance"` // upwards, of HubDepth
	Fits           []KeywayFit  `toml:"fits"`            // of the hub keyway's width
	OnRequest      bool         `toml:"on_request"`      // a bracketed size, cut only if ordered
}

// KeywayFit is a tolerance of a keyway's width.
type KeywayFit struct {
	Class string       `toml:"class"`
	Upper units.Length `toml:"upper"`
	Lower units.Length `toml:"lower"`
}

// Keys is what one edition of JIS B 1301 offers.
type Keys struct {
	Standard string `toml:"name"`
	Source   string `toml:"source"`
	Keys     []Key  `toml:"keys"`
}

var keyTables = lazyTable[struct {
	New Keys `toml:"new"`
	Old Keys `toml:"old"`
}]("keys")

// KeysFor gives the usual key for a shaft and then any bracketed ones, by the new JIS or the old.
func KeysFor(shaft units.Length, oldJIS bool) (Keys, error) {
	table := keyTables().New
	if oldJIS {
		table = keyTables().Old
	}
	var usual, onRequest []Key
	for _, key := range table.Keys {
		switch {
		case shaft <= key.Over || shaft > key.UpTo:
			continue
		case key.OnRequest:
			onRequest = append(onRequest, key)
		default:
			usual = append(usual, key)
		}
	}
	if usual == nil {
		return Keys{}, errs.Invalidf("%s is outside the table of keys, which runs from over %s up to %s: see %s",
			shaft, table.Keys[0].Over, table.Keys[len(table.Keys)-1].UpTo, table.Standard)
	}
	table.Keys = append(usual, onRequest...)
	return table, nil
}

package configs

import "embed"

// SheetTemplate is an empty field sheet, as CSV.
//
//go:embed sheets/template.csv
var SheetTemplate string

// SheetSample is a field sheet of made-up jobs, as CSV.
//
//go:embed sheets/sample.csv
var SheetSample string

// SheetHeadings holds sheets/headings/LANGUAGE.toml, the words by which a sheet's columns are known.
//
//go:embed sheets/headings
var SheetHeadings embed.FS

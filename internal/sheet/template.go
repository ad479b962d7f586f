package sheet

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"aligntool/configs"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// WriteTemplate writes an empty field sheet as CSV or xlsx, with headings in a language.
// A workbook has lists to pick the part and the unit from.
func WriteTemplate(w io.Writer, format Format, language lang.Code) error {
	return writeShipped(w, configs.SheetTemplate, format, language)
}

// WriteSample is [WriteTemplate] with made-up jobs filled in.
func WriteSample(w io.Writer, format Format, language lang.Code) error {
	return writeShipped(w, configs.SheetSample, format, language)
}

func writeShipped(w io.Writer, csv string, format Format, language lang.Code) error {
	if format == JSON {
		return errs.Invalidf("a field sheet is CSV or xlsx: use one of those endings")
	}
	t, err := splitCSV(strings.TrimPrefix(csv, "\ufeff"), ',', -1)
	if err != nil {
		return err
	}
	t.findHeader()
	widths := map[field]float64{tagField: 12, partField: 22, rpmField: 7, byField: 14, dateField: 12, noteField: 45}
	japanese := spellings()
	var headings []heading
	for _, c := range t.header.columns {
		h := heading{name: c.heading, width: widths[c.field], text: c.field == tagField || c.field == partField}
		if language == lang.Japanese {
			h.name = japanese[c.field][0]
		}
		headings = append(headings, h)
	}
	out, err := newTableWriter(w, format, headings, false)
	if err != nil {
		return err
	}
	if book, ok := out.(*xlsxWriter); ok {
		if err := offerChoices(book, t.header); err != nil {
			return err
		}
	}
	for _, r := range t.body() {
		values := make([]value, len(headings))
		for at, c := range t.header.columns {
			values[at] = shippedValue(c.field, r.at(at).text)
		}
		if err := out.write(values); err != nil {
			return err
		}
	}
	return out.finish()
}

func offerChoices(book *xlsxWriter, h header) error {
	parts, err := couplingNames()
	if err != nil {
		return err
	}
	choices := map[field][]string{
		partField: parts,
		unitField: {
			string(units.MM), string(units.Hundredths), string(units.Micrometres), string(units.Mils), string(units.Inches),
		},
	}
	for at, c := range h.columns {
		if list := choices[c.field]; list != nil {
			if err := book.offer(at, list); err != nil {
				return err
			}
		}
	}
	return nil
}

// couplingNames lists the built-in couplings.
func couplingNames() ([]string, error) {
	parts, err := catalog.Load("")
	if err != nil {
		return nil, err
	}
	var names []string
	for _, part := range parts.Search("") {
		if part.Kind == catalog.Clamp {
			continue
		}
		names = append(names, withSpacers(parts, part)...)
	}
	return names, nil
}

// withSpacers names a coupling once for each of its standard spacers, or by its size alone if it has none.
func withSpacers(parts *catalog.Catalog, part catalog.Part) (names []string) {
	for _, length := range part.SpacerLengths {
		if spaced, err := parts.Find(fmt.Sprintf("%s×%g", part.Designation, length.MM())); err == nil {
			names = append(names, spaced.Designation)
		}
	}
	if names == nil {
		return []string{part.Designation}
	}
	return names
}

func shippedValue(f field, text string) value {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return numberValue(number)
	}
	if f == dateField {
		return dayValue(text)
	}
	return textValue(text)
}

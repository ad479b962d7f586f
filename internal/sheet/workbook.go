package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"path"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// maxSmallPart bounds the parts that are unmarshalled whole, which takes many times their size.
const maxSmallPart = 8 << 20

// workbook reads xlsx. The row reader of excelize would not do: it hides whether a
// cell is text, a number or a formula without a value, and takes a damaged sheet for a short one.
type workbook struct {
	parts    map[string]*zip.File
	unpacked uint64
	sheets   []worksheet
	strings  []string
	formats  []numberFormat // by style
	from1904 bool
}

type worksheet struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

func (w worksheet) hidden() bool { return w.State == "hidden" || w.State == "veryHidden" }

// readWorkbook takes the named worksheet, or else the one visible worksheet that has jobs.
func (s *Sheet) readWorkbook(data []byte, wanted string) (*table, error) {
	book, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	var best *table
	var all, withJobs []string
	for _, sheet := range book.sheets {
		all = append(all, sheet.Name)
		if wanted == "" && sheet.hidden() || wanted != "" && units.Normalize(sheet.Name) != units.Normalize(wanted) {
			continue
		}
		t, err := book.readWorksheet(sheet.part)
		if err != nil {
			return nil, err
		}
		if t.findHeader(); t.header.found() && len(t.body()) > 0 {
			best, withJobs = t, append(withJobs, sheet.Name)
		} else if best == nil || withJobs == nil && t.header.score > best.header.score {
			best = t
		}
	}
	switch {
	case best == nil:
		return nil, Fault{Option: OptionWorksheet, Cause: errs.Invalidf("name one of the workbook's worksheets: %.60q", all)}
	case len(withJobs) > 1:
		return nil, Fault{Option: OptionWorksheet, Cause: errs.Invalidf("several worksheets hold jobs, %.60q: import them one at a time", withJobs)}
	case !best.header.found():
		return nil, best.noHeader()
	case len(all) > 1 && len(withJobs) == 1:
		s.warn("Only worksheet %.60q was read, of %.60q.", withJobs[0], all)
	}
	return best, nil
}

func damagedWorkbook() error {
	return errs.Invalidf("this is not an xlsx workbook, or it is damaged: open it in a spreadsheet and save it as .xlsx or CSV")
}

func tooLargeUnpacked() error {
	return errs.Invalidf("the workbook unpacks to too much (%d MiB of cells at most): copy the table alone to a new one, or save it as CSV",
		maxUnpacked>>20)
}

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damagedWorkbook()
	}
	b := &workbook{parts: map[string]*zip.File{}}
	for _, file := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []worksheet `xml:"sheets>sheet"`
	}
	var relations struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		} `xml:"Relationship"`
	}
	if err := cmp.Or(unmarshalPart(b, "xl/workbook.xml", &index), unmarshalPart(b, "xl/_rels/workbook.xml.rels", &relations)); err != nil {
		return nil, err
	}
	b.from1904 = index.Properties.From1904
	sheetParts := map[string]string{}
	for _, relation := range relations.All {
		part, absolute := strings.CutPrefix(relation.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch path.Base(relation.Type) {
		case "worksheet":
			sheetParts[relation.ID] = part
		case "sharedStrings":
			err = b.readStrings(part)
		case "styles":
			err = b.readFormats(part)
		}
		if err != nil {
			return nil, err
		}
	}
	for i, sheet := range index.Sheets {
		index.Sheets[i].part = sheetParts[sheet.Relation]
	}
	b.sheets = slices.DeleteFunc(index.Sheets, func(w worksheet) bool { return w.part == "" }) // charts
	return b, nil
}

// open refuses by the size that a part declares, to which archive/zip then holds it.
func (b *workbook) open(name string, most uint64) (io.ReadCloser, error) {
	file := b.parts[strings.ToLower(name)]
	if file == nil {
		return nil, damagedWorkbook()
	}
	if file.UncompressedSize64 > min(most, maxUnpacked-b.unpacked) {
		return nil, tooLargeUnpacked()
	}
	b.unpacked += file.UncompressedSize64
	part, err := file.Open()
	if err != nil {
		return nil, damagedWorkbook()
	}
	return part, nil
}

func unmarshalPart[T any](b *workbook, name string, into *T) error {
	part, err := b.open(name, maxSmallPart)
	if err != nil {
		return err
	}
	defer part.Close()
	if xml.NewDecoder(part).Decode(into) != nil {
		return damagedWorkbook()
	}
	return nil
}

// scan calls begin and end for each element of a part. end gets the text of its
// t and v elements since it last returned true, less the phonetic guides that Excel keeps with kanji.
func (b *workbook) scan(name string, begin func(xml.StartElement) error, end func(name, text string) (taken bool, err error)) error {
	part, err := b.open(name, maxUnpacked)
	if err != nil {
		return err
	}
	defer part.Close()
	decoder := xml.NewDecoder(part)
	var text strings.Builder
	depth, inText, inGuide := 0, false, false
	for err == nil {
		token, broken := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			depth, inText, inGuide = depth+1, name == "t" || name == "v", inGuide || name == "rPh"
			err = begin(token)
		case xml.CharData:
			if inText && !inGuide {
				text.Write(token)
			}
		case xml.EndElement:
			depth, inText, inGuide = depth-1, false, inGuide && token.Name.Local != "rPh"
			var taken bool
			if taken, err = end(token.Name.Local, text.String()); taken {
				text.Reset()
			}
		case nil:
			if broken != io.EOF || depth != 0 { //nolint:errorlint // RawToken returns it bare.
				return damagedWorkbook()
			}
			return nil
		}
	}
	return err
}

func (b *workbook) readStrings(part string) error {
	return b.scan(part, func(xml.StartElement) error { return nil }, func(name, text string) (bool, error) {
		if name != "si" {
			return false, nil
		}
		if b.strings = append(b.strings, cellText(text)); len(b.strings) > maxRows*maxColumns/4 {
			return false, tooLargeUnpacked()
		}
		return true, nil
	})
}

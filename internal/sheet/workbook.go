package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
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
	struck   map[int]bool   // by style
	from1904 bool
	// uncalculated says that the program that wrote the workbook left its formulas to the spreadsheet.
	uncalculated bool
}

type worksheet struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

func (w worksheet) hidden() bool { return w.State == "hidden" || w.State == "veryHidden" }

// readWorkbook takes the named worksheet, or else the one visible worksheet that has jobs.
func (s *Sheet) readWorkbook(data []byte, options Options) (*table, error) {
	wanted := options.Worksheet
	book, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	var best *table
	var all, withJobs []string
	var tooLarge error
	for _, sheet := range book.sheets {
		if sheet.hidden() && sheet.Name == listsSheet {
			continue // The template keeps its lists to pick from there.
		}
		all = append(all, sheet.Name)
		if wanted == "" && sheet.hidden() || wanted != "" && units.Normalize(sheet.Name) != units.Normalize(wanted) {
			continue
		}
		t, err := book.readWorksheet(sheet.part)
		t.given = options
		t.worksheet = sheet.Name
		t.findHeader()
		// A worksheet without jobs, such as a calendar, may be of any size.
		if _, ofSize := errors.AsType[Fault](err); err != nil && (!ofSize || t.header.complete) {
			return nil, err
		} else if err != nil {
			tooLarge = err
			continue
		}
		if t.header.complete && len(t.body()) > 0 {
			best, withJobs = t, append(withJobs, sheet.Name)
		} else if best == nil || withJobs == nil && t.header.score > best.header.score {
			best = t
		}
	}
	switch {
	case tooLarge != nil && withJobs == nil:
		return nil, tooLarge
	case best == nil:
		return nil, Fault{Option: OptionWorksheet, Cause: errs.Invalidf("name one of the workbook's worksheets: %.60q", all)}
	case len(withJobs) > 1:
		return nil, Fault{Option: OptionWorksheet, Cause: errs.Invalidf("several worksheets hold jobs, %.60q: import them one at a time", withJobs)}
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
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []worksheet `xml:"sheets>sheet"`
	}
	main := b.mainPart()
	relations, err := b.relationsOf(main)
	if err := cmp.Or(err, unmarshalPart(b, main, &index)); err != nil {
		return nil, err
	}
	b.from1904 = index.Properties.From1904
	b.uncalculated = index.Calculation.OnLoad
	sheetParts := map[string]string{}
	for _, relation := range relations {
		part := relation.Target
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

// relation leads from one part of a workbook to another.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

// relationsOf lists where a part leads, or the package itself for the empty name. Targets are names of parts.
func (b *workbook) relationsOf(part string) ([]relation, error) {
	var relations struct {
		All []relation `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := unmarshalPart(b, folder+"_rels/"+name+".rels", &relations)
	for i, r := range relations.All {
		if !path.IsAbs(r.Target) {
			r.Target = path.Join(folder, r.Target)
		}
		relations.All[i].Target = strings.TrimPrefix(path.Clean(r.Target), "/")
	}
	return relations.All, err
}

// mainPart is the name of the part that lists the worksheets.
func (b *workbook) mainPart() string {
	relations, _ := b.relationsOf("") // Without them it is looked for in the usual place.
	for _, r := range relations {
		if path.Base(r.Type) == "officeDocument" {
			return r.Target
		}
	}
	return "xl/workbook.xml"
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
			if name == "is" {
				text.Reset() // Some programs write a string both as a value and inline.
			}
			inText = inText && (name != "v" || text.Len() == 0)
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

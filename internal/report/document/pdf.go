package document

import (
	"fmt"

	"github.com/signintech/gopdf"

	"aligntool/internal/report/drawing"
)

// PDF renders the document with its fonts embedded. Missing are the characters
// that the fonts lack: each is printed as its code point in a box.
func (d Document) PDF() (pdf []byte, missing []rune, err error) {
	if len(d.Fonts) > 0 {
		// The PDF library trusts a font's tables, and panics when it reaches a damaged one.
		defer func() {
			if cause := recover(); cause != nil {
				err = errDamagedFont(fmt.Errorf("%v", cause))
			}
		}()
	}
	s, err := d.newSheet()
	if err != nil {
		return nil, nil, err
	}
	s.pdf.SetInfo(gopdf.PdfInfo{Title: d.Title, Creator: "aligntool", CreationDate: d.Created})
	d, frontScale := s.fitFront(d)
	pages := append(s.paginate(d.Front, frontScale), s.paginate(d.Body, s.fitBody(d.Body))...)
	for i, page := range pages {
		s.pdf.AddPage()
		below := s.paintRows(s.header, topMargin)
		s.box(s.left, below+gap, s.width, 0.8, ink, drawing.Pen{})
		s.paintRows(page, below+3*gap)
		s.box(s.left, s.footerTop, s.width, 0.4, rule, drawing.Pen{})
		at := drawing.Point{X: s.left + s.width, Y: s.paintRows(s.footer, s.footerTop) + 8}
		number := fmt.Sprintf("%d / %d", i+1, len(pages))
		s.text(drawing.Text{At: at, Words: number, Size: Size("").points(), Align: drawing.End, Colour: ink})
		if d.Watermark != "" {
			s.watermark(d.Watermark, d.Paper)
		}
	}
	if s.err != nil {
		return nil, nil, s.err
	}
	pdf, err = s.pdf.GetBytesPdfReturnErr()
	return pdf, s.missing, err
}

// paintRows paints downwards from top, and returns where it ended.
func (p *painter) paintRows(rows []laidRow, top float64) float64 {
	for _, row := range rows {
		p.paintRow(row, top)
		top += row.height()
	}
	return top
}

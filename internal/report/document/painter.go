package document

import (
	"cmp"
	"math"

	"github.com/signintech/gopdf"

	"aligntool/internal/report/drawing"
)

// The same colours are in html.css.
const (
	ink       drawing.Colour = 0x0c1826
	muted     drawing.Colour = 0x4a5767
	rule      drawing.Colour = 0xa3aebb
	shade     drawing.Colour = 0xedf1f5
	white     drawing.Colour = 0xffffff
	green     drawing.Colour = 0x08622f
	greenTint drawing.Colour = 0xe8f7ed
	darkRed   drawing.Colour = 0x7d0c0c
)

// painter puts words and shapes on the present page, and keeps the first error.
type painter struct {
	pdf       gopdf.GoPdf
	fallbacks []face // These fonts are tried in order for a character that Liberation Sans lacks.
	glyphs    map[character]glyph
	missing   []rune
	err       error
}

func newPainter(paper Paper, fonts []*Font) (*painter, error) {
	p := &painter{glyphs: map[character]glyph{}}
	p.pdf.Start(gopdf.Config{PageSize: gopdf.Rect{W: paper.Width, H: paper.Height}})
	return p, p.loadFonts(fonts)
}

func (p *painter) check(err error) { p.err = cmp.Or(p.err, err) }

func rgb(c drawing.Colour) (r, g, b uint8) { return uint8(c >> 16), uint8(c >> 8), uint8(c) }

func (p *painter) box(left, top, width, height float64, fill drawing.Colour, pen drawing.Pen) {
	right, bottom := left+width, top+height
	corners := []gopdf.Point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
	p.polygon(corners, fill, pen)
}

func (p *painter) polygon(points []gopdf.Point, fill drawing.Colour, pen drawing.Pen) {
	style := ""
	if fill != 0 {
		style = "F"
		p.pdf.SetFillColor(rgb(fill))
	}
	if pen.Colour != 0 {
		style += "D"
		p.use(pen)
	}
	if style != "" && len(points) > 0 {
		p.pdf.Polygon(points, style)
	}
}

func (p *painter) use(pen drawing.Pen) {
	p.pdf.SetStrokeColor(rgb(pen.Colour))
	p.pdf.SetLineWidth(pen.Width)
	if pen.Dash > 0 {
		p.pdf.SetCustomLineType([]float64{pen.Dash}, 0)
	} else {
		p.pdf.SetLineType("solid")
	}
}

func (p *painter) circle(centre gopdf.Point, radius float64, fill drawing.Colour, pen drawing.Pen) {
	points := make([]gopdf.Point, 8+int(8*math.Sqrt(radius)))
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(points)))
		points[i] = gopdf.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	p.polygon(points, fill, pen)
}

// line rounds the corners of a thick line with dots, as gopdf has no round pen.
func (p *painter) line(points []gopdf.Point, pen drawing.Pen) {
	p.use(pen)
	for i, to := range points {
		if i > 0 {
			p.pdf.Line(points[i-1].X, points[i-1].Y, to.X, to.Y)
		}
		if pen.Width > 1 && pen.Dash == 0 {
			p.circle(to, pen.Width/2, pen.Colour, drawing.Pen{})
		}
	}
}

// picture paints a drawing with its top left corner at a point.
func (p *painter) picture(picture drawing.Picture, left, top, scale float64) {
	at := func(points ...drawing.Point) []gopdf.Point {
		moved := make([]gopdf.Point, len(points))
		for i, point := range points {
			moved[i] = gopdf.Point{X: left + scale*point.X, Y: top + scale*point.Y}
		}
		return moved
	}
	scaled := func(pen drawing.Pen) drawing.Pen {
		return drawing.Pen{Colour: pen.Colour, Width: scale * pen.Width, Dash: scale * pen.Dash}
	}
	for _, shape := range picture.Shapes {
		switch s := shape.(type) {
		case drawing.Line:
			p.line(at(s.Points...), scaled(s.Pen))
		case drawing.Polygon:
			p.polygon(at(s.Points...), s.Fill, scaled(s.Pen))
		case drawing.Circle:
			p.circle(at(s.Centre)[0], scale*s.Radius, s.Fill, scaled(s.Pen))
		case drawing.Text:
			s.At = drawing.Point(at(s.At)[0])
			s.Size *= scale
			p.text(s)
		}
	}
}

func (p *painter) photo(photo *Photo, left, top, scale float64) {
	holder, err := gopdf.ImageHolderByBytes(photo.jpeg)
	if err != nil {
		p.check(err)
		return
	}
	p.check(p.pdf.ImageByHolder(holder, left, top, &gopdf.Rect{W: scale * photo.width, H: scale * photo.height}))
}

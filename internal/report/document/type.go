package document

import (
	"fmt"
	"slices"

	"github.com/signintech/gopdf"
	"golang.org/x/text/unicode/bidi"

	"aligntool/internal/report/drawing"
)

func (p *painter) setFont(f face, size float64) { p.check(p.pdf.SetFont(string(f), "", size)) }

type character struct {
	rune
	bold bool
}

type glyph struct {
	face    face    // The face is empty if no font has the character.
	advance float64 // The advance is in ems.
}

// codeSize is the size, in ems, of the code point that stands for a missing character.
const codeSize = 0.72

func codePoint(r rune) string { return fmt.Sprintf("%U", r) }

// glyph finds a character in the first font that has it, or notes it as missing.
func (p *painter) glyph(r rune, bold bool) glyph {
	key := character{r, bold}
	if known, ok := p.glyphs[key]; ok {
		return known
	}
	if f := p.faceFor(r, bold); f != "" {
		p.setFont(f, 1)
		advance, err := p.pdf.MeasureTextWidth(string(r))
		p.check(err)
		p.glyphs[key] = glyph{f, advance}
		return p.glyphs[key]
	}
	if !slices.Contains(p.missing, r) {
		p.missing = append(p.missing, r)
	}
	p.glyphs[key] = glyph{advance: p.measure(drawing.Text{Words: codePoint(r), Size: codeSize}) + 0.4}
	return p.glyphs[key]
}

// faceFor returns the first font that has a character, or "" if none can print it.
func (p *painter) faceFor(r rune, bold bool) face {
	// Lines are set from the left, so a name in Hebrew or Arabic would come out backwards, with no warning.
	if properties, _ := bidi.LookupRune(r); properties.Class() == bidi.R || properties.Class() == bidi.AL {
		return ""
	}
	first := faceSans
	if bold {
		first = faceSansBold
	}
	for _, f := range append([]face{first}, p.fallbacks...) {
		p.setFont(f, 1)
		if has, _ := p.pdf.IsCurrFontContainGlyph(r); has {
			return f
		}
	}
	return ""
}

func (p *painter) measure(t drawing.Text) (width float64) {
	for _, r := range t.Words {
		width += t.Size * p.glyph(r, t.Bold).advance
	}
	return width
}

// text writes a line, with the code point in a box for each character that the fonts lack.
func (p *painter) text(t drawing.Text) {
	t.At.X -= p.measure(t) * alignShare(t.Align)
	rest := []rune(t.Words)
	for len(rest) > 0 {
		// A run of characters in one font is written at once, and a missing character by itself.
		f := p.glyph(rest[0], t.Bold).face
		end := 1
		for f != "" && end < len(rest) && p.glyph(rest[end], t.Bold).face == f {
			end++
		}
		t.Words = string(rest[:end])
		if f == "" {
			p.codeBox(t, rest[0])
		} else {
			p.write(t, f)
		}
		t.At.X += p.measure(t)
		rest = rest[end:]
	}
}

// alignShare is how much of the spare room lies to the left.
func alignShare(align drawing.Align) float64 {
	switch align {
	case drawing.Middle:
		return 0.5
	case drawing.End:
		return 1
	default:
		return 0
	}
}

func (p *painter) codeBox(t drawing.Text, r rune) {
	outline := drawing.Pen{Colour: t.Colour, Width: 0.05 * t.Size}
	p.box(t.At.X+0.08*t.Size, t.At.Y-0.86*t.Size, p.measure(t)-0.16*t.Size, t.Size, 0, outline)
	at := drawing.Point{X: t.At.X + 0.2*t.Size, Y: t.At.Y - 0.08*t.Size}
	p.write(drawing.Text{At: at, Words: codePoint(r), Size: codeSize * t.Size, Colour: t.Colour}, faceSans)
}

func (p *painter) write(t drawing.Text, f face) {
	p.setFont(f, t.Size)
	p.pdf.SetTextColor(rgb(t.Colour))
	p.pdf.SetFillColor(rgb(t.Colour)) // Without this, gopdf joins two texts that share a baseline.
	p.pdf.SetXY(t.At.X, t.At.Y)
	p.check(p.pdf.Text(t.Words))
}

// watermark lies across the page, over all else. Its words are in one script.
func (p *painter) watermark(words string, paper Paper) {
	ems := p.measure(drawing.Text{Words: words, Size: 1, Bold: true})
	size := min(110, paper.Width/ems)
	p.pdf.Rotate(40, paper.Width/2, paper.Height/2)
	p.setFont(p.glyph([]rune(words)[0], true).face, size)
	p.pdf.SetTextColor(rgb(darkRed))
	p.pdf.SetXY((paper.Width-ems*size)/2, (paper.Height-size)/2)
	faint := &gopdf.Transparency{Alpha: 0.15, BlendModeType: gopdf.NormalBlendMode}
	p.check(p.pdf.CellWithOption(&gopdf.Rect{W: ems * size, H: size}, words, gopdf.CellOption{Transparency: faint}))
	p.pdf.RotateReset()
}

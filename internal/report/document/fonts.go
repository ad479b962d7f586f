package document

import (
	"errors"
	"fmt"

	"aligntool/internal/errs"
	"aligntool/internal/report/document/font"
)

// Font is a site's own font, for the characters that the built-in ones lack. Documents may share one.
type Font struct{ data []byte }

// ParseFont reads a TrueType file (.ttf), or the first font of a collection (.ttc). The error is an
// [errs.Invalid] that gives the reason and the remedy, and the caller should add the file's name.
func ParseFont(data []byte) (*Font, error) {
	data, err := font.TrueType(data)
	if err != nil {
		return nil, err
	}
	parsed := &Font{data}
	trial := Document{Paper: Paper{Width: 612, Height: 792}, Front: []Table{{Heading: "한语ก"}}, Fonts: []*Font{parsed}}
	if _, _, err := trial.PDF(); err != nil {
		return nil, err
	}
	return parsed, nil
}

func errDamagedFont(cause error) error {
	return errs.Invalidf("the site's font cannot be put in a PDF (%w): use another TrueType font", cause)
}

// face is the name of a font within the PDF.
type face string

const (
	faceSans     face = "LiberationSans"
	faceSansBold face = "LiberationSans-Bold"
	faceJapanese face = "BIZUDGothic"
)

// loadFonts adds the built-in fonts and then the site's, which is the order in which a character is looked for.
func (p *painter) loadFonts(extra []*Font) error {
	err := errors.Join(
		p.pdf.AddTTFFontData(string(faceSans), font.Sans),
		p.pdf.AddTTFFontData(string(faceSansBold), font.SansBold),
		p.pdf.AddTTFFontData(string(faceJapanese), font.Japanese))
	if err != nil {
		return err
	}
	p.fallbacks = []face{faceJapanese}
	for i, f := range extra {
		name := fmt.Sprintf("SiteFont%d", i+1)
		if err := p.pdf.AddTTFFontData(name, f.data); err != nil {
			return errDamagedFont(err)
		}
		p.fallbacks = append(p.fallbacks, face(name))
	}
	return nil
}

package document

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	_ "image/png" // A photo may be a PNG.
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"aligntool/internal/errs"
)

// Photo is upright and no finer than paper shows, so that a document of many can still be mailed.
type Photo struct {
	jpeg          []byte
	width, height float64
}

// NewPhoto reads a JPEG or PNG of at most maxSide pixels a side.
func NewPhoto(data []byte, maxSide int) (*Photo, error) {
	const printedSide = 1280
	size, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err == nil && max(size.Width, size.Height) > maxSide {
		return nil, errs.Invalidf("it is more than %d pixels a side", maxSide)
	}
	source, _, err := image.Decode(bytes.NewReader(data))
	if err != nil || source.Bounds().Empty() {
		return nil, errs.Invalidf("its file is damaged")
	}
	width, height := float64(source.Bounds().Dx()), float64(source.Bounds().Dy())
	scale := min(1, printedSide/max(width, height))
	w, h := math.Ceil(scale*width), math.Ceil(scale*height)
	x, y := w/width, h/height
	turn := orientation(data)
	upright := [...]f64.Aff3{
		1: {x, 0, 0, 0, y, 0}, 2: {-x, 0, w, 0, y, 0}, 3: {-x, 0, w, 0, -y, h}, 4: {x, 0, 0, 0, -y, h},
		5: {0, y, 0, x, 0, 0}, 6: {0, -y, h, x, 0, 0}, 7: {0, -y, h, -x, 0, w}, 8: {0, y, 0, -x, 0, w},
	}[turn]
	if turn >= 5 {
		w, h = h, w
	}
	printed := image.NewRGBA(image.Rect(0, 0, int(w), int(h)))
	draw.Draw(printed, printed.Bounds(), image.White, image.Point{}, draw.Src)
	draw.ApproxBiLinear.Transform(printed, upright, source, source.Bounds(), draw.Over, nil)
	var out bytes.Buffer
	err = jpeg.Encode(&out, printed, &jpeg.Options{Quality: 82})
	return &Photo{out.Bytes(), w, h}, err
}

// Aspect is the photo's width divided by its height.
func (p *Photo) Aspect() float64 { return p.width / p.height }

// orientation is the Exif tag by which a camera says how it was held: from 1, upright, to 8.
func orientation(data []byte) int {
	const tag, entrySize = 0x0112, 12
	_, tiff, _ := bytes.Cut(data[:min(len(data), 1<<16)], []byte("Exif\x00\x00"))
	if len(tiff) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint64(order.Uint32(tiff[4:])), uint64(len(tiff)-2)):]
	entries := directory[2:]
	for i := range min(int(order.Uint16(directory)), len(entries)/entrySize) {
		entry := entries[i*entrySize:]
		value := int(order.Uint16(entry[8:]))
		if order.Uint16(entry) == tag && value >= 1 && value <= 8 {
			return value
		}
	}
	return 1
}

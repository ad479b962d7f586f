package job

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"strings"
	"testing"
)

func TestOnlyAWholePhotoIsKept(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 320, 240))
	var asJPEG, asPNG bytes.Buffer
	if err := errors.Join(jpeg.Encode(&asJPEG, picture, nil), png.Encode(&asPNG, picture)); err != nil {
		t.Fatal(err)
	}
	refused := func(data []byte, remedy string) {
		t.Helper()
		if err := (&Note{Photo: data}).prepare(nil); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("%d bytes gave %v, want %q", len(data), err, remedy)
		}
	}
	for _, whole := range [][]byte{asJPEG.Bytes(), asPNG.Bytes()} {
		if err := (&Note{Photo: whole}).prepare(nil); err != nil {
			t.Error(err)
		}
		for _, length := range []int{20, len(whole) * 2 / 3, len(whole) - 2} {
			refused(whole[:length], "cut off")
		}
	}
	refused([]byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic"), "set the camera to JPEG")
	refused([]byte("<svg/>"), "not a JPEG or PNG")
}

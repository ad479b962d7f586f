package station

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/web/webtest"
)

func (p tablet) choosePhoto(t *testing.T, name string, content []byte) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("[data-photo]"), []string{path}))
}

func TestEveryChosenPhotoIsSavedAndSaveWaitsForTheLast(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.create(PumpSpec("P-1")), "notes"))
	p.Type("[name=text]", "Cracked foot")
	p.choosePhoto(t, "wrong.png", photo(t, 100, 50))
	p.choosePhoto(t, "first.png", photo(t, 200, 50))
	p.Wait(`document.querySelectorAll("[data-preview] img").length == 2`)
	p.Click("[data-preview] button")

	// The last photo is read only when the test lets it be.
	webtest.Eval[bool](p.Page, `(() => {
		const decode = createImageBitmap;
		const held = new Promise((resolve) => (window.release = resolve));
		window.createImageBitmap = (file) => held.then(() => decode(file));
		return true;
	})()`)
	p.choosePhoto(t, "second.png", photo(t, 300, 50))
	p.WaitText("Reading the photo")
	p.Click("[data-do=note]")
	if typed := webtest.Eval[string](p.Page, `document.querySelector("[name=text]").value`); typed != "Cracked foot" {
		t.Fatal("the note was sent before its photo was read")
	}
	webtest.Eval[bool](p.Page, `(release(), true)`)

	p.Wait(`[...document.querySelectorAll("#notes img")].filter((image) => image.naturalWidth).length == 2`)
	widths := webtest.Eval[[]int](p.Page, `[...document.querySelectorAll("#notes img")].map((i) => i.naturalWidth)`)
	if !slices.Equal(widths, []int{200, 300}) || len(b.job("P-1").Notes) != 2 {
		t.Errorf("photos %v wide in %d notes, want 200 and 300 in 2", widths, len(b.job("P-1").Notes))
	}
	if text := p.Text("#notes .prose"); text != "Cracked foot" {
		t.Errorf("the note reads %q", text)
	}
}

func TestAPhotoThatCannotBeKeptSaysWhatToDo(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	p := b.open(jobPath(b.create(PumpSpec("P-1")), "notes"))
	var camera bytes.Buffer
	if err := jpeg.Encode(&camera, image.NewGray(image.Rect(0, 0, 800, 600)), nil); err != nil {
		t.Fatal(err)
	}
	// A camera's header holds a thumbnail, whose end is not the photo's.
	withThumbnail := slices.Concat([]byte("\xff\xd8\xff\xe1\x00\x06\xff\xd8\xff\xd9"), camera.Bytes()[2:])
	drawing := photo(t, 800, 600)
	for _, file := range []struct {
		name, remedy string
		content      []byte
	}{
		{"cut.jpg", "is cut off", withThumbnail[:len(withThumbnail)*2/3]},
		{"IMG_1.HEIC", "Set the camera to JPEG", []byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic")},
		{"cut.png", "is cut off", drawing[:len(drawing)*2/3]},
		{"notes.jpg", "Choose a JPEG or PNG", []byte("not a picture")},
	} {
		p.choosePhoto(t, file.name, file.content)
		p.WaitText(file.remedy)
	}
	p.choosePhoto(t, "motion.jpg", append(withThumbnail, "a film may follow the picture"...))
	p.Wait(`document.querySelectorAll("[data-preview] img").length == 1`)
}

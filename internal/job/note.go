package job

import (
	"bytes"
	"image"
	_ "image/jpeg" // photos
	_ "image/png"  // photos
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook/digest"
	"aligntool/internal/units"
)

// A photo is made smaller than this before it is stored: every station's sync carries it.
const (
	MaxPhotoBytes = 2 << 20
	MaxPhotoSide  = 2560
)

// Photo names a picture that is stored with an entry.
type Photo struct {
	Hash      digest.Hash
	MediaType string
}

// PhotoFile is a picture's content.
type PhotoFile struct {
	MediaType string
	Data      []byte
}

// Note is a remark, a photo, or a photo with its caption.
type Note struct {
	Text string `json:"text,omitempty"`
	// Photo is a JPEG or PNG. It is saved as the entry's attachment: see [Record.Photos].
	Photo []byte `json:"-"`
	// Act is set on a note that [Reopen] or [SkipSoftFoot] saved. Such a note is not among [Job.Notes].
	Act Act `json:"act,omitzero"`

	format string
}

func (*Note) kind() string { return "job.note" }

func (n *Note) prepare(*Writer) error {
	if err := cleanText(lang.T("note"), &n.Text, n.Photo == nil); err != nil || n.Photo == nil {
		return err
	}
	var err error
	n.format, err = photoFormat(n.Photo)
	return err
}

// photoFormat returns "jpeg" or "png" for a whole picture that is small enough to keep.
func photoFormat(data []byte) (string, error) {
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case isHEIC(data):
		return "", errs.Invalidf(
			"this photo is in the HEIC format: set the camera to JPEG (Most Compatible), or use a screenshot of it")
	case format != "jpeg" && format != "png":
		return "", errs.Invalidf("this is not a JPEG or PNG picture: save it as one, or use a screenshot of it")
	case len(data) > MaxPhotoBytes || max(size.Width, size.Height) > MaxPhotoSide:
		return "", errs.Invalidf("the photo is too large: make it at most 2 MiB and %d pixels a side", MaxPhotoSide)
	case err == nil:
		// Only decoding it all shows that none is missing. Its size is known to be safe by now.
		_, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return "", errs.Invalidf("the photo is cut off or damaged: copy it again, or take it again")
	}
	return format, nil
}

// isHEIC goes by the brand at the start of a HEIF file.
func isHEIC(data []byte) bool {
	brands := []string{"ftypheic", "ftypheix", "ftyphevc", "ftypmif1", "ftypmsf1"}
	return len(data) >= 12 && slices.Contains(brands, string(data[4:12]))
}

func (n *Note) file() *PhotoFile {
	if n.Photo == nil {
		return nil
	}
	return &PhotoFile{MediaType: "image/" + n.format, Data: n.Photo}
}

func (n *Note) apply(j *Job, r Record) {
	if !n.Act.apply(j, r) {
		j.Notes = append(j.Notes, r)
	}
}

func (n *Note) describe(*Job, units.Unit) lang.Text {
	if n.Text == "" {
		return lang.T("Photo")
	}
	return lang.First(n.Act.describe(), lang.F("Note: %s", n.Text))
}

// Photo finds the picture with this hash among the job's notes. It gives nothing but a JPEG or PNG,
// whatever a station attached.
func (j *Job) Photo(hash string) (Photo, bool) {
	for _, record := range j.Log {
		for _, photo := range record.Photos {
			isPicture := photo.MediaType == "image/jpeg" || photo.MediaType == "image/png"
			if record.Change != nil && isPicture && photo.Hash.String() == hash {
				return photo, true
			}
		}
	}
	return Photo{}, false
}

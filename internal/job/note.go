package job

import (
	"bytes"
	"context"
	"image"
	_ "image/jpeg" // photos
	_ "image/png"  // photos

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/units"
)

// A photo is made smaller than this before it is stored: every station's sync carries it.
const (
	MaxPhotoBytes = 2 << 20
	MaxPhotoSide  = 2560
)

// Note is a remark, a photo, or a photo with its caption.
type Note struct {
	Text string `json:"text,omitempty"`
	// Photo is a JPEG or PNG. It is saved as the entry's attachment: see [Record.Photos].
	Photo []byte `json:"-"`

	format string
}

func (*Note) kind() string { return "job.note" }

func (n *Note) prepare(*writer) error {
	if err := cleanText(lang.T("note"), &n.Text, n.Photo == nil); err != nil || n.Photo == nil {
		return err
	}
	size, format, err := image.DecodeConfig(bytes.NewReader(n.Photo))
	if n.format = format; err != nil || format != "jpeg" && format != "png" {
		return errs.Invalidf("this is not a JPEG or PNG picture: take the photo again")
	}
	if len(n.Photo) > MaxPhotoBytes || max(size.Width, size.Height) > MaxPhotoSide {
		return errs.Invalidf("the photo is too large: make it at most 2 MiB and %d pixels a side", MaxPhotoSide)
	}
	return nil
}

func (n *Note) files() []logbook.File {
	if n.Photo == nil {
		return nil
	}
	return []logbook.File{{MediaType: "image/" + n.format, Data: n.Photo}}
}

func (n *Note) apply(j *Job, r Record) { j.Notes = append(j.Notes, r) }

func (n *Note) describe(*Job, units.Unit) lang.Text {
	if n.Text == "" {
		return lang.T("Photo")
	}
	return lang.F("Note: %s", n.Text)
}

// Photo returns the picture with this hash from the job's notes, or nil. It gives
// nothing but a JPEG or PNG, whatever a station attached.
func (s *Store) Photo(ctx context.Context, j *Job, hash string) (*logbook.File, error) {
	for _, record := range j.Log {
		for _, photo := range record.Photos {
			isPicture := photo.MediaType == "image/jpeg" || photo.MediaType == "image/png"
			if record.Change != nil && isPicture && photo.Hash.String() == hash {
				data, err := logbook.Get(ctx, s.book, func(tx *logbook.Tx) ([]byte, error) { return tx.Attachment(photo.Hash) })
				return &logbook.File{MediaType: photo.MediaType, Data: data}, err
			}
		}
	}
	return nil, nil
}

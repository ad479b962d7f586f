package align

import (
	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Unread names what the readings say nothing about. A figure for it is zero,
// and must not be shown as a result. The zero Unread leaves nothing out.
type Unread struct {
	Vertical   bool `json:"vertical,omitempty"`
	Horizontal bool `json:"horizontal,omitempty"`
	// Offset is true where only the angle was read, from a face or a gap.
	Offset bool `json:"offset,omitempty"`
}

// Any reports whether anything was left out.
func (u Unread) Any() bool { return u != Unread{} }

// In reports whether a plane was left out.
func (u Unread) In(plane Plane) bool {
	return plane == Vertical && u.Vertical || plane == Horizontal && u.Horizontal
}

// Note says what was left out and how to read it. It is empty if nothing was.
func (u Unread) Note() lang.Text {
	var notes []lang.Text
	if u.Vertical {
		notes = append(notes, lang.T("The vertical plane was not read: take the readings at 12 and 6 o'clock too."))
	}
	if u.Horizontal {
		notes = append(notes, lang.T("The horizontal plane was not read: take the readings at 3 and 9 o'clock too."))
	}
	if u.Offset {
		notes = append(notes, lang.T("The offset was not read, so only the angle can be corrected: take the rim readings too."))
	}
	return lang.Join(notes...)
}

func (u Unread) or(other Unread) Unread {
	return Unread{
		Vertical:   u.Vertical || other.Vertical,
		Horizontal: u.Horizontal || other.Horizontal,
		Offset:     u.Offset || other.Offset,
	}
}

// planes is u without the offset, for figures that depend on the angle alone.
func (u Unread) planes() Unread { return Unread{Vertical: u.Vertical, Horizontal: u.Horizontal} }

// refuse returns an error that names what was left out, or nil.
func (u Unread) refuse() error {
	if !u.Any() {
		return nil
	}
	return errs.New(errs.Invalid, u.Note())
}

// blank returns the alignment with zero for all that was left out.
func (u Unread) blank(a Alignment) Alignment {
	if u.Vertical {
		a.Vertical = Line{}
	}
	if u.Horizontal {
		a.Horizontal = Line{}
	}
	if u.Offset {
		a.Vertical.Offset = 0
		a.Horizontal.Offset = 0
	}
	return a
}

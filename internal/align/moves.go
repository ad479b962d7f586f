package align

import (
	"slices"
	"strings"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Foot names a pair of feet. A machine's front is its coupling end.
type Foot string

// The four pairs of feet.
const (
	MovableFront    Foot = "front"
	MovableRear     Foot = "rear"
	StationaryFront Foot = "stationary-front"
	StationaryRear  Foot = "stationary-rear"
)

// Feet lists all four pairs, M's first.
func Feet() []Foot { return []Foot{MovableFront, MovableRear, StationaryFront, StationaryRear} }

// Label is the name of the feet for people.
func (f Foot) Label() lang.Text {
	switch f {
	case MovableFront:
		return lang.T("front feet")
	case MovableRear:
		return lang.T("rear feet")
	case StationaryFront:
		return lang.T("stationary front feet")
	case StationaryRear:
		return lang.T("stationary rear feet")
	}
	return lang.Verbatim(string(f))
}

func (f Foot) check() error {
	if slices.Contains(Feet(), f) {
		return nil
	}
	return errs.Invalidf("%.50q names no feet: use front, rear, stationary-front or stationary-rear", string(f))
}

func (f Foot) movable() bool { return f == MovableFront || f == MovableRear }

// ParseFixed reads the two pairs of feet to hold fixed: rear,stationary-rear.
// The name of a machine, stationary or movable, stands for both of its own.
func ParseFixed(text string) ([]Foot, error) {
	var fixed []Foot
	isSeparator := func(r rune) bool { return strings.ContainsRune(",; ", r) }
	for _, name := range strings.FieldsFunc(units.Normalize(text), isSeparator) {
		switch name {
		case "stationary":
			fixed = append(fixed, StationaryFront, StationaryRear)
		case "movable":
			fixed = append(fixed, MovableFront, MovableRear)
		default:
			fixed = append(fixed, Foot(name))
		}
	}
	return fixed, checkFixed(fixed)
}

func checkFixed(fixed []Foot) error {
	for _, foot := range fixed {
		if err := foot.check(); err != nil {
			return err
		}
	}
	if len(fixed) != 0 && (len(fixed) != 2 || fixed[0] == fixed[1]) {
		return errs.Invalidf("hold two different pairs of feet fixed, such as rear and stationary-rear")
	}
	return nil
}

func (s Setup) distance(foot Foot) dimension {
	length := map[Foot]units.Length{
		MovableFront: s.Front, MovableRear: s.Rear, StationaryFront: s.StationaryFront, StationaryRear: s.StationaryRear,
	}[foot]
	return dimension{length, distanceNames()[foot]}
}

// distanceNames are worded once, as every verdict looks at the distances many times.
var distanceNames = sync.OnceValue(func() map[Foot]lang.Text {
	names := map[Foot]lang.Text{}
	for _, foot := range Feet() {
		names[foot] = lang.F("%[1]s (from the dial plane to the %[2]s)", string(foot), foot.Label())
	}
	return names
})

func (s Setup) position(foot Foot) units.Length {
	if foot.movable() {
		return s.distance(foot).length
	}
	return -s.distance(foot).length
}

// Move is what to do at one pair of feet: + is up (add shims) or right.
type Move struct {
	Foot                  Foot         `json:"foot"`
	Vertical              units.Length `json:"vertical_nm"`
	Horizontal            units.Length `json:"horizontal_nm"`
	VerticalUncertainty   units.Length `json:"vertical_uncertainty_nm"`
	HorizontalUncertainty units.Length `json:"horizontal_uncertainty_nm"`
	// Unread names the plane that has no move, as it was not read. With the offset
	// unread, the move is only how much further these feet go than the front ones.
	Unread Unread `json:"unread,omitzero"`
}

// Label names the feet that move, and says so if they move only against the front ones.
func (m Move) Label() lang.Text {
	if m.Unread.Offset {
		return lang.T("rear feet, relative to the front")
	}
	return m.Foot.Label()
}

// Moves bring the shaft to the set-up's target: M's front and rear feet, then
// S's if any of M's are held fixed. If the offset was not read, there is just
// one move, of M's rear feet against its front feet, which corrects the angle.
func (s Setup) Moves(now Solution) ([]Move, error) {
	aim, err := s.Aim()
	if err != nil {
		return nil, err
	}
	moving := []Foot{MovableFront, MovableRear}
	if !now.Unread.Offset && slices.ContainsFunc(slices.Concat(s.FixedVertical, s.FixedHorizontal), Foot.movable) {
		moving = Feet()
	}
	var distances []dimension
	for _, foot := range moving {
		distances = append(distances, s.distance(foot))
	}
	if err := need(distances...); err != nil {
		return nil, errs.Invalidf("for the moves, %w", err)
	}
	toGo := now.Unread.planes().blank(aim.Minus(now.Alignment))
	move := func(foot Foot, vertical, horizontal func(Line) units.Length) Move {
		m := Move{Foot: foot, Vertical: vertical(toGo.Vertical), Horizontal: horizontal(toGo.Horizontal), Unread: now.Unread}
		m.VerticalUncertainty, _ = now.uncertainty(vertical)
		_, m.HorizontalUncertainty = now.uncertainty(horizontal)
		return m
	}
	if now.Unread.Offset {
		tilt := func(l Line) units.Length { return l.Angle.Over(s.Rear - s.Front) }
		return []Move{move(MovableRear, tilt, tilt)}, nil
	}
	var moves []Move
	for _, foot := range moving {
		moves = append(moves, move(foot, s.share(foot, s.FixedVertical), s.share(foot, s.FixedHorizontal)))
	}
	return moves, nil
}

// share is one foot's part in moving M against S. Both machines may also move
// together along any line, and take the one that leaves the fixed feet still.
func (s Setup) share(foot Foot, fixed []Foot) func(toGo Line) units.Length {
	return func(toGo Line) units.Length {
		alone := func(foot Foot) units.Length {
			if foot.movable() {
				return toGo.At(s.position(foot))
			}
			return 0
		}
		switch {
		case slices.Contains(fixed, foot):
			return 0
		case !slices.ContainsFunc(fixed, Foot.movable):
			return alone(foot)
		}
		first, second := fixed[0], fixed[1]
		together := through(s.position(first), float64(alone(first)), s.position(second), float64(alone(second)))
		return alone(foot) - together.At(s.position(foot))
	}
}

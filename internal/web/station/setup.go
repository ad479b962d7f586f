package station

import (
	"cmp"
	"net/http"
	"reflect"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

type setupPage struct {
	frame
	*form
	Method  align.Method
	Methods []align.Method
	Drawing drawing.Dimensions
	Sag     [2]drawing.Sag
	// Carried is what was typed for another method, in case the fitter goes back to it.
	Carried []field
}

func (s *Station) setUp(w http.ResponseWriter, r *http.Request, j *job.Job) error {
	if j.AsLeft() == nil {
		return web.NotFound()
	}
	before := j.AsLeft().Setup
	before.Method = cmp.Or(before.Method, align.RimFace)
	setup := before
	if err := ifGiven(r.FormValue("method"), &setup.Method, align.ParseMethod); err != nil {
		return err
	}
	f := newFormIn(r, typingLocale(r, j))
	f.partial = r.PostForm.Has("switch")
	f.setup(&setup)
	if f.sound() && !f.partial {
		var err error
		if j.AlignmentTask().Kind == job.TaskSetUp || !reflect.DeepEqual(setup, before) {
			j, err = s.applyForm(r, j, &job.SetUp{Setup: setup})
		}
		if f.check(err) {
			return web.Redirect(w, r, s.taskPath(j, j.AlignmentTask()))
		}
	}
	page := setupPage{
		frame: s.alignmentFrame(r, j), form: f, Method: setup.Method, Methods: align.Methods(),
		Drawing: drawing.Dimensions{Reverse: setup.Method.TwoPlanes()}, Sag: [2]drawing.Sag{{}, {TurnedOver: true}},
	}
	for _, name := range []string{"diameter", "sag", "face_sag", "stationary_sag"} {
		if _, shown := f.Fields[name]; !shown && r.PostForm.Has(name) {
			page.Carried = append(page.Carried, field{Name: name, Value: r.PostFormValue(name)})
		}
	}
	return s.site.RenderStatus(w, r, f.status, "setup", page)
}

// setup binds the fields that the method has a use for.
func (f *form) setup(s *align.Setup) {
	fine, tape := f.Unit(), f.DistanceUnit()
	if s.Method.Reads(align.Face) {
		f.length("diameter", &s.Diameter, tape)
	}
	for option, bindField := range map[align.Option]func(){
		align.OptionBracket:       func() { f.tick("bracket_on_movable", &s.BracketOnMovable) },
		align.OptionFaceSide:      func() { f.tick("back_of_flange", &s.BackOfFlange) },
		align.OptionSag:           func() { f.sag(s) },
		align.OptionAsRead:        func() { f.tick("as_read", &s.AsRead) },
		align.OptionFaceSag:       func() { f.length("face_sag", &s.FaceSag, fine) },
		align.OptionOpposed:       func() { f.tick("opposed", &s.Opposed) },
		align.OptionStationarySag: func() { f.optionalLength("stationary_sag", &s.StationarySag, fine) },
		align.OptionLaserOutward:  func() { f.tick("laser_outward", &s.LaserOutward) },
	} {
		if s.Method.Has(option) {
			bindField()
		}
	}
	for name, at := range map[string]*units.Length{
		"span": &s.Span, "front": &s.Front, "rear": &s.Rear, "stationary_front": &s.StationaryFront, "stationary_rear": &s.StationaryRear,
		"flex_span": &s.FlexSpan, "bolt_circle": &s.Flange.Circle,
		"intended_vertical": &s.Target.Intended.Vertical.Offset, "intended_horizontal": &s.Target.Intended.Horizontal.Offset,
	} {
		f.length(name, at, tape)
	}
	bind(f, "flexible_end", &s.FlexibleEnd, align.ParseEnd, func(end align.End) string { return string(end) })
	f.optionalLength("centre", &s.Centre, tape)
	f.whole("flange_bolts", &s.Flange.Bolts)
	f.number("first_bolt", &s.Flange.FirstBolt, units.ParseNumber)
	bind(f, "fixed_vertical", &s.FixedVertical, align.ParseFixed, joinFeet)
	bind(f, "fixed_horizontal", &s.FixedHorizontal, align.ParseFixed, joinFeet)
	bind(f, "jack_bolt", &s.JackPitch, in(fine, align.ParsePitch), unlessZero(func(pitch units.Length) string { return plainLength(fine)(pitch) + " " + fine.String() }))
	bind(f, "kit", &s.Kit, in(fine, align.ParseKit), func(kit align.Kit) string {
		sizes := make([]string, len(kit))
		for i, shim := range kit {
			sizes[i] = plainLength(fine)(shim)
		}
		return strings.Join(sizes, " ")
	})
	f.thermal(&s.Target)
}

// sag tells a sag that was measured as zero from one that was left blank.
func (f *form) sag(s *align.Setup) {
	var sag *units.Length
	if s.SagGiven() {
		sag = new(s.Sag)
	}
	f.optionalLength("sag", &sag, f.Unit())
	s.Sag = 0
	s.ZeroSag = false
	if sag != nil {
		s.SetSag(*sag)
	}
}

func joinFeet(feet []align.Foot) string {
	names := make([]string, len(feet))
	for i, foot := range feet {
		names[i] = string(foot)
	}
	return strings.Join(names, ",")
}

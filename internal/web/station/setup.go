package station

import (
	"cmp"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/report/drawing"
	"aligntool/internal/store"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

type setupPage struct {
	frame
	*form
	Method  align.Method
	Methods []align.Method
	Drawing drawing.Dimensions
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
	f.setup(&setup)
	if f.sound() {
		var err error
		if j.AlignmentTask().Kind == job.TaskSetUp || !reflect.DeepEqual(setup, before) { // or a look at the page would lift the signature
			j, err = s.applyOr(r, j, &job.SetUp{Setup: setup})
		}
		if f.check(err) {
			return web.Redirect(w, r, s.afterSetup(j))
		}
	}
	dimensions := drawing.Dimensions{Reverse: setup.Method.TwoPlanes()}
	page := setupPage{s.alignmentFrame(r, j, "setup"), f, setup.Method, align.Methods(), dimensions}
	if justOpened(j) {
		page.Step, page.Tab = job.Step{}, ""
	}
	return s.site.RenderStatus(w, r, f.status, "setup", page)
}

// applyOr returns the job as it was if the change is refused.
func (s *Station) applyOr(r *http.Request, j *job.Job, change job.Change) (*job.Job, error) {
	changed, err := s.jobs.Apply(r.Context(), j.ID, store.Actor{By: r.PostFormValue("by")}, change)
	if err != nil {
		return j, err
	}
	return changed, nil
}

// justOpened is true until the work begins: the set-up is then part of starting the job, not of its alignment.
func justOpened(j *job.Job) bool {
	return !slices.ContainsFunc(j.Log[1:], func(r job.Record) bool { _, is := r.Change.(*job.SetUp); return !is })
}

func (s *Station) afterSetup(j *job.Job) string {
	if justOpened(j) {
		return jobPath(j, "next")
	}
	return s.taskPath(j, j.AlignmentTask())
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

func (f *form) thermal(target *align.Target) {
	for name, line := range map[string]*align.Line{"cold_vertical": &target.Cold.Vertical, "cold_horizontal": &target.Cold.Horizontal} {
		f.length(name+"_offset", &line.Offset, f.Unit())
		bind(f, name+"_angle", &line.Angle, align.ParseAngle, unlessZero(func(angle align.Angle) string { return formatNumber(float64(angle)) + " mrad" }))
	}
	growth := map[align.Foot]units.Length{}
	for _, foot := range []align.Foot{align.MovableFront, align.MovableRear, align.StationaryFront, align.StationaryRear} {
		rise := target.Growth[foot]
		bind(f, "growth_"+strings.ReplaceAll(string(foot), "-", "_"), &rise, in(f.Unit(), align.ParseGrowth), unlessZero(plainLength(f.Unit())))
		if rise != 0 {
			growth[foot] = rise
		}
	}
	if !maps.Equal(growth, target.Growth) {
		target.Growth = growth
	}
}

func joinFeet(feet []align.Foot) string {
	names := make([]string, len(feet))
	for i, foot := range feet {
		names[i] = string(foot)
	}
	return strings.Join(names, ",")
}

package job_test

import (
	"os"
	"path/filepath"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/store/storetest"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const (
	highRim = "0,-0.14,-0.28,-0.14" // M is 0.14 high, against a limit of 0.10.
	goodRim = "0,0.01,0.02,0.01"
)

func failedPump(t *testing.T) typist {
	b := newTypist(t, nil)
	b.rimAndFace(highRim, storetest.InLine)
	b.Want(tolerance.Fail, job.StatusOpen)
	return b
}

func (b typist) undoRim() {
	undo := job.VoidSet(b.AsLeft().Sets[job.Rim], "undo")
	undo.Undo = true
	b.Do(undo)
}

func TestAPassWithoutAMoveNeedsAReason(t *testing.T) {
	for name, hide := range map[string]func(typist){
		"measured again": func(b typist) {
			b.enter(job.Rim, highRim)
			b.enter(job.Rim, goodRim)
		},
		"point by point": func(b typist) {
			b.byPoint = true
			b.enter(job.Rim, goodRim)
		},
		"undone": func(b typist) {
			b.undoRim()
			b.enter(job.Rim, goodRim)
		},
		"a sag": func(b typist) { b.setUp(func(s *align.Setup) { s.Sag = 280 * units.Micrometre }) },
		"a thermal target": func(b typist) {
			b.setUp(func(s *align.Setup) { s.Target.Cold.Vertical.Offset = 140 * units.Micrometre })
		},
		"a lower speed": func(b typist) { b.Do(&job.Amend{RPM: 400, Reason: "the plate"}) },
		"a lower speed, after a move": func(b typist) {
			b.Do(&job.Move{}, &job.Amend{RPM: 400, Reason: "the plate"})
			b.rimAndFace(highRim, storetest.InLine)
		},
		"a move that was taken back": func(b typist) {
			b.Do(&job.Move{})
			b.Do(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "not moved"})
			b.enter(job.Rim, goodRim)
		},
		"a reason for something else": func(b typist) {
			b.Do(&job.Note{Text: "coupling gaurd"})
			b.Do(&job.Void{Entries: []int64{b.LastSeq()}, Reason: "spelling"})
			b.Do(job.VoidSet(b.AsLeft().Sets[job.Face], "the other dial"))
			b.rimAndFace(goodRim, storetest.InLine)
		},
		"a second time": func(b typist) {
			b.enter(job.Rim, goodRim)
			b.confirm(job.DoubtRetaken)
			b.enter(job.Rim, highRim)
			b.enter(job.Rim, goodRim)
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := failedPump(t)
			hide(b)
			b.wantDoubts(job.DoubtRetaken)
			b.WantWarning("-0.280")
			if standing := b.Standing(); standing != job.StandingWarned {
				t.Errorf("it stands as %s", standing)
			}
			b.Do(&job.Confirm{Doubt: job.DoubtRetaken, Reason: "the bracket was loose"})
			b.wantDoubts()
			b.wantNotice("the bracket was loose")
			b.wantNotice("-0.280")
			if warnings := b.Warnings(); warnings != nil {
				t.Errorf("still warned: %v", warnings)
			}
		})
	}
}

func TestAVoidsOwnReasonExplainsAPass(t *testing.T) {
	b := failedPump(t)
	b.Do(job.VoidSet(b.AsLeft().Sets[job.Rim], "the dial hit a bolt"))
	b.enter(job.Rim, goodRim)
	b.wantDoubts()
	b.wantNotice("the dial hit a bolt")
}

func TestHonestWorkNeedsNoReason(t *testing.T) {
	for name, work := range map[string]func(typist){
		"a move": func(b typist) {
			b.rimAndFace(highRim, storetest.InLine)
			b.enter(job.Rim, highRim)
			b.Do(&job.Move{})
			b.rimAndFace(goodRim, storetest.InLine)
			b.enter(job.Rim, storetest.InLine)
		},
		"a second face dial that cancels the float": func(b typist) {
			b.rimAndFace(goodRim, "0,0.1,0.2,0.1")
			b.enter(job.SecondFace, "0.2,0.1,0,0.1")
		},
		"a slip typed again as its question says": func(b typist) {
			b.rimAndFace("0,2,4,2", storetest.InLine)
			b.enter(job.Rim, "0,0.02,0.04,0.02")
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newTypist(t, nil)
			work(b)
			b.Want(tolerance.Pass, job.StatusOpen)
			b.wantDoubts()
		})
	}
}

func TestAnotherQuestionDoesNotExcuseAnAmendedSpeed(t *testing.T) {
	b := newTypist(t, func(s *job.Spec) { s.Setup.Front, s.Setup.Rear = 30*units.Millimetre, 58*units.Millimetre })
	b.rimAndFace(highRim, "0,0.01mm,0.02mm,0.01mm")
	b.wantDoubts(tolerance.DoubtDimensions)
	b.Do(&job.Amend{RPM: 400, Reason: "the plate"})
	b.wantDoubts(job.DoubtRetaken)
}

func TestALostSiteFileLoosensNoLimit(t *testing.T) {
	b := newTypist(t, nil)
	b.WriteFile("plant.toml", "[[tighten]]\nparts = [\"SPCL\"]\noffset.max = 0.05\n")
	b.rimAndFace("0.16", "0")
	storetest.Must(t, os.Remove(filepath.Join(b.Store.Logbook().Dir(), "plant.toml")))
	b.Do(&job.Amend{OrderNumber: "42", Reason: "it came late"}, &job.Move{})
	b.rimAndFace("0.16", "0")
	b.Want(tolerance.Fail, job.StatusOpen)
}

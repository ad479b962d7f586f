package sync_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func (st *station) file(all bool) []byte {
	var file bytes.Buffer
	must(sync.WriteFile(st.t.Context(), st.book, &file, all))
	return file.Bytes()
}

func (s *site) receive(file []byte) (got sync.Received, receipt []byte, err error) {
	var out bytes.Buffer
	if got, err = sync.ReceiveFile(s.t.Context(), s.hub.Book, bytes.NewReader(file)); err == nil {
		err = got.WriteReceipt(s.t.Context(), s.hub.Book, &out)
	}
	return got, out.Bytes(), err
}

func (st *station) read(receipt []byte) (int, error) {
	return sync.ReadReceipt(st.t.Context(), st.book, bytes.NewReader(receipt))
}

// carry takes a file to the hub and its receipt back.
func (s *site) carry(st *station, all bool) string {
	got, receipt, err := s.receive(st.file(all))
	check(err)
	return fmt.Sprintf("%d sent, %d new, %d back", got.Entries, got.Added, must(st.read(receipt)))
}

func TestFilesCarryEverything(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a, picture := s.station("a"), photo(3<<20)
	empty := snapshot(t, s.hub.Book)
	taken := appendTo(t, a.book, logbook.Draft{Subject: "job", Kind: "photo", Files: []logbook.File{picture}})
	a.backlog(100)
	s.decide(a, "job", "ordered")
	if got := s.carry(a, false); got != "101 sent, 101 new, 1 back" || a.status().Waiting != 0 {
		t.Errorf("first: %s, %+v", got, a.status())
	}
	wantPhoto(t, s.hub.Book, taken, picture)
	a.write("job", "signed")
	if got := s.carry(a, false); got != "1 sent, 1 new, 0 back" || s.enrolment("a").Delivered != 1 {
		t.Errorf("second: %s, %+v", got, s.enrolment("a"))
	}

	s.stop()
	s.config.Dir = empty
	s.start()
	a.write("job", "noted")
	if _, _, err := s.receive(a.file(false)); err == nil || !strings.Contains(err.Error(), "all entries") {
		t.Errorf("at a restored hub: %v", err)
	}
	if got := s.carry(a, true); got != "104 sent, 104 new, 0 back" || story(t, s.hub.Book, "job") != "photo signed noted|ordered" {
		t.Errorf("with all: %s, %s", got, story(t, s.hub.Book, "job"))
	}
	a.sync()
	s.wantExactly(a)
}

func TestARestoredHubsReceiptConfirmsOnlyWhatItHolds(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a := s.station("a")
	a.write("job", "opened")
	s.carry(a, false)
	backup := snapshot(t, s.hub.Book)
	a.write("job", "measured", "signed")
	s.carry(a, false)

	s.stop()
	s.config.Dir = backup
	s.start()
	if got := s.carry(a, false); got != "0 sent, 0 new, 0 back" || a.status().Waiting != 2 {
		t.Errorf("at a hub that lost two entries: %s, %+v", got, a.status())
	}
	if got := s.carry(a, false); got != "2 sent, 2 new, 0 back" || a.status().Waiting != 0 {
		t.Errorf("the next file: %s, %+v", got, a.status())
	}
	s.wantExactly(a)
}

func TestBadFilesAddNothing(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a, foreign := s.station("a"), newSite(t, "embedded").station("a")
	appendTo(t, a.book, logbook.Draft{Kind: "photo", Files: []logbook.File{photo(3 << 20)}})
	a.write("job", "failed")
	file := a.file(false)
	refused := func(file []byte) func() {
		return func() {
			if _, _, err := s.receive(file); errs.CodeOf(err) != errs.Invalid {
				t.Errorf("a bad file gave %v, which is %s", err, errs.CodeOf(err))
			}
		}
	}
	s.wantReported(sync.Altered, "a late entry altered", refused(bytes.Replace(file, []byte("failed"), []byte("passed"), 1)))
	s.wantReported(sync.Altered, "a file cut short", refused(file[:len(file)-100]))
	s.wantReported(sync.Altered, "a header alone", refused(file[:bytes.Index(file, []byte("}\n"))+2]))
	s.wantReported(sync.Altered, "a line added", refused(slices.Concat(file, []byte("\n"))))
	s.wantReported(sync.Malformed, "an empty file", refused(nil))
	s.wantReported(sync.Forged, "another hub's station", refused(foreign.file(false)))

	_, receipt, err := s.receive(file)
	check(err)
	s.wantReported(sync.Replayed, "the same file again", func() {
		if got, _, err := s.receive(file); err != nil || !got.Repeated || got.Added != 0 {
			t.Errorf("again: %+v, %v", got, err)
		}
	})
	if _, err := a.read(bytes.Replace(receipt, []byte(`"seq":2`), []byte(`"seq":3`), 1)); err == nil || a.status().Waiting != 2 {
		t.Errorf("an altered receipt: %v", err)
	}
	must(a.read(receipt))
	if _, err := a.read(receipt); err == nil || fmt.Sprint(incidents(t, a.book)) != "map[altered:1 replayed:1]" {
		t.Errorf("a replayed receipt: %v, %v", err, incidents(t, a.book))
	}
	must(sync.Revoke(t.Context(), s.hub.Book, "a"))
	a.write("job", "passed")
	s.wantReported(sync.Revoked, "a revoked station's file", refused(a.file(false)))
	for _, left := range must(os.ReadDir(s.config.Dir)) {
		if strings.HasPrefix(left.Name(), ".") {
			t.Errorf("%s was left behind", left.Name())
		}
	}
}

func TestAnUploadThatBreaksOffMayBeSentAgain(t *testing.T) {
	t.Parallel()
	s := newSite(t, "embedded")
	a := s.station("a")
	appendTo(t, a.book, logbook.Draft{Kind: "photo", Files: []logbook.File{photo(300 << 10)}})
	file := a.file(false)
	for _, cause := range []error{io.ErrUnexpectedEOF, fmt.Errorf("reading a part: %w", io.EOF)} {
		for _, arrived := range []int{0, 10, 200 << 10, len(file) - 1} {
			broken := io.MultiReader(bytes.NewReader(file[:arrived]), iotest.ErrReader(cause))
			if _, err := sync.ReceiveFile(t.Context(), s.hub.Book, broken); errs.CodeOf(err) != errs.Unavailable {
				t.Errorf("after %d bytes: %v is %s", arrived, err, errs.CodeOf(err))
			}
		}
	}
	if got := incidents(t, s.hub.Book); len(got) > 0 {
		t.Errorf("incidents: %v", got)
	}
	if got, _, err := s.receive(file); err != nil || got.Added != 1 || got.Repeated {
		t.Errorf("sent again: %+v, %v", got, err)
	}
}

func TestJoinCodesSurviveMail(t *testing.T) {
	t.Parallel()
	code := newSite(t, "embedded").enroll("a", sync.Broker{}).Code
	for _, form := range []string{strings.ToLower(code), "\ufeff“" + code + "”.\r\n", code[:70] + "\r\n> " + code[70:], strings.ReplaceAll(code, "A", "Ａ")} {
		if err := sync.CheckCode(form); err != nil {
			t.Errorf("%q: %v", form, err)
		}
	}
	for i := range len(code) - 1 { // the last letter has bits to spare
		other := map[bool]string{true: "B", false: "A"}[code[i] == 'A']
		if sync.CheckCode(code[:i]) == nil || sync.CheckCode(code[:i]+other+code[i+1:]) == nil {
			t.Errorf("a code cut or mistyped at %d was accepted", i)
		}
	}
}

package web_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/report/drawing"
	"aligntool/internal/units"
	"aligntool/internal/web"
	"aligntool/internal/web/webtest"
)

func TestMain(m *testing.M) { webtest.Main(m) }

// sample is a small site that uses every part of the kit.
type sample struct {
	*web.Site
	taps    atomic.Int64
	changes web.Feed[string]
}

type task struct {
	Tag        string
	Value      units.Length
	Min, Max   *units.Length
	Torque     units.Torque
	When       time.Time
	Taps       int64
	Dimensions drawing.Dimensions
}

func newSample(t *testing.T) *sample {
	t.Helper()
	site, err := web.NewSite(web.Config{Files: os.DirFS("testdata/site")})
	if err != nil {
		t.Fatal(err)
	}
	s := &sample{Site: site}
	s.Handle("GET /{$}", func(w http.ResponseWriter, r *http.Request) error {
		return s.Render(w, r, "task", task{Tag: "<b>P-101</b>", Value: 5 * units.Mil, Torque: 34 * units.NewtonMetre,
			When: time.Now().Add(-3 * time.Hour), Taps: s.taps.Load(), Max: new(5*units.Mil - 100)})
	})
	s.Handle("GET /events", func(w http.ResponseWriter, r *http.Request) error {
		changes, cancel := s.changes.Subscribe()
		defer cancel()
		return web.Stream(w, r, changes, func(data string) (web.Event, error) { return web.Event{Name: "changed", Data: data}, nil })
	})
	s.Handle("POST /tap", func(w http.ResponseWriter, r *http.Request) error {
		s.tap()
		return web.Redirect(w, r, "/")
	})
	s.Handle("POST /api/tap", func(w http.ResponseWriter, r *http.Request) error {
		body, err := web.ReadJSON[struct{ Tag string }](r)
		if err != nil {
			return err
		}
		if body.Tag == "" {
			return fmt.Errorf("tap: %w", errs.Invalidf("the %s is missing: give it", lang.T("tag")))
		}
		s.tap()
		return web.WriteJSON(w, http.StatusOK, body)
	})
	s.Handle("GET /broken", func(http.ResponseWriter, *http.Request) error { return errors.New("internal detail") })
	return s
}

func (s *sample) tap() {
	s.taps.Add(1)
	s.changes.Publish("")
}

func TestABodyThatBreaksOffIsToBeSentAgain(t *testing.T) {
	site := newSample(t)
	for path, kind := range map[string]string{"/tap": "application/x-www-form-urlencoded", "/api/tap": "application/json"} {
		body := io.MultiReader(strings.NewReader("tag=P-1"), iotest.ErrReader(io.ErrUnexpectedEOF))
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, path, body)
		request.Header.Set("Content-Type", kind)
		answer := httptest.NewRecorder()
		site.ServeHTTP(answer, request)
		if answer.Code != http.StatusServiceUnavailable || site.taps.Load() != 0 {
			t.Errorf("%s answered %d after %d taps", path, answer.Code, site.taps.Load())
		}
	}
}

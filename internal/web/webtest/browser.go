// Package webtest drives the pages in a real Chromium, as a user would.
package webtest

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"aligntool/internal/web"
)

// shared is the one browser of a package's tests, started when first needed.
var shared struct {
	once    sync.Once
	ctx     context.Context
	stop    func()
	err     error
	missing bool
}

// Main runs a package's tests and then closes their browser. Call it from TestMain.
func Main(m *testing.M) {
	code := m.Run()
	if shared.stop != nil {
		shared.stop()
	}
	os.Exit(code)
}

func browser(t testing.TB) context.Context {
	t.Helper()
	if testing.Short() {
		t.Skip("browser tests do not run under -short")
	}
	shared.once.Do(startBrowser)
	if shared.missing {
		t.Skip("chromium is not on PATH")
	}
	if shared.err != nil {
		t.Fatalf("start chromium: %v", shared.err)
	}
	return shared.ctx
}

func startBrowser() {
	names := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(names, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if found < 0 {
		shared.missing = true
		return
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(names[found]), chromedp.DisableGPU, chromedp.StartTimeout(90*time.Second),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("accept-lang", "en"))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	shared.ctx = ctx
	shared.err = chromedp.Do(ctx)
	shared.stop = func() {
		if err := chromedp.Cancel(ctx); err != nil {
			fmt.Fprintln(os.Stderr, "close chromium:", err)
		}
		cancel()
		release()
	}
}

// Serve runs handler behind the real guards until the test ends, and returns its URL.
func Serve(t testing.TB, handler http.Handler) string {
	t.Helper()
	server, err := web.Listen(web.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stopped := make(chan error)
	go func() { stopped <- server.Serve(t.Context(), handler) }()
	t.Cleanup(func() {
		if err := <-stopped; err != nil {
			t.Errorf("serve: %v", err)
		}
	})
	return server.URL()
}

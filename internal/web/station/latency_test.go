package station

import (
	"fmt"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"aligntool/internal/gauge"
	"aligntool/internal/gauge/gaugetest"
	"aligntool/internal/web/webtest"
)

// listenInPage notes when the measuring page is handed each value, by the clock that the browser shares with the test.
const listenInPage = `
	window.heard = {};
	const update = gauges.update;
	gauges.update = (now) => {
		const at = performance.timeOrigin + performance.now();
		for (const gauge of now.gauges) if (gauge.mm !== undefined) heard[Math.round(gauge.mm * 1000)] ??= at;
		update(now);
	};`

// BenchmarkFrameToBrowser times a gauge's frame from its write to a
// pseudo-terminal until Chromium's event handler has it, at 40 frames a second.
func BenchmarkFrameToBrowser(b *testing.B) {
	const interval = 25 * time.Millisecond
	wire, book := gaugetest.Open(), openLogbook(b)
	defer wire.Close()
	go wire.Answer(func(string) string { return "" })
	station := newBench(b, Config{Logbook: book})
	if err := station.gauges.Attach(gauge.Instrument{Name: "rim", Protocol: "opto-rs", Unit: "mm", Port: wire.Port, Dial: wire.Dial, Options: gauge.Options{Mode: gauge.ModeStream}}); err != nil {
		b.Fatal(err)
	}
	p := station.open(jobPath(station.create(PumpSpec("P-1")), "measure"))
	p.Wait(`document.documentElement.dataset.link == "up"`)
	webtest.Eval[chromedp.Void](p.Page, listenInPage)
	station.waitFor("the first value", func() bool {
		_, _ = io.WriteString(wire, "-000.001\r")
		return webtest.Eval[bool](p.Page, `-1 in heard`)
	})

	for range 2 * time.Second / interval { // until the page has finished loading
		time.Sleep(interval)
		_, _ = io.WriteString(wire, "-000.001\r")
	}

	var sent []time.Time
	for b.Loop() {
		time.Sleep(interval)
		frame := fmt.Sprintf("%+08.3f\r", float64(len(sent))/1000)
		sent = append(sent, time.Now())
		_, _ = io.WriteString(wire, frame)
	}
	p.Wait(fmt.Sprint(len(sent)-1, " in heard"))
	heard := webtest.Eval[map[int]float64](p.Page, "heard")
	delays := make([]float64, len(sent))
	for i, at := len(sent)-1, 0.0; i >= 0; i-- {
		if own, ok := heard[i]; ok { // a value that the next one overtook counts as late as that
			at = own
		}
		delays[i] = at - float64(sent[i].UnixMicro())/1000
	}
	slices.Sort(delays)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(delays[len(delays)/2], "p50-ms")
	b.ReportMetric(delays[len(delays)*99/100], "p99-ms")
}

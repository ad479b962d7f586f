package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mqtt"
)

func demoCommand() *cli.Command {
	return &cli.Command{
		Name:        "demo",
		Usage:       "try everything on a simulated pump, with no hardware and no set-up",
		Description: "It works in a temporary folder, which it removes, and leaves your own data folder alone.",
		Flags:       append(listenFlags(stationAddress), &cli.BoolFlag{Name: "once", Usage: "exit when the pump's record has reached the hub, and serve no pages", DisableDefaultText: true}),
		Action:      runDemo,
	}
}

// demo is a hub and a station that has joined it.
type demo struct {
	dir     string
	hub     *hubserver.Server
	station *store.Store
}

func runDemo(c *cli.Context) error {
	in := newInput(c)
	in.args()
	in.atMostOne("once", "listen")
	if in.err != nil {
		return in.err
	}
	d, err := startDemo(c.Context)
	defer d.close()
	if err != nil {
		return err
	}
	story := results(c)
	if c.Bool("json") {
		story = progress(c)
	}
	atHub, err := d.alignAndSync(c.Context, story)
	if err != nil {
		return err
	}
	if !c.Bool("once") {
		return d.stayUp(in, atHub)
	}
	return emit(c, atHub.Public(), func(out *printer) { printDemoJob(out, atHub) })
}

func printDemoJob(out *printer, j *job.Job) {
	printHeadline(out, j)
	printWarnings(out, j)
	out.line("As found: %s. As left: %s.", j.AsFound().Result.Verdict.Label(), j.AsLeft().Result.Verdict.Label())
}

// startDemo returns a demo to close even with an error.
func startDemo(ctx context.Context) (d *demo, err error) {
	d = &demo{}
	if d.dir, err = os.MkdirTemp("", "aligntool-demo-"); err != nil {
		return d, err
	}
	if d.hub, err = hubserver.Start(ctx, hubserver.Config{Dir: filepath.Join(d.dir, "hub"), Listen: "127.0.0.1:0"}); err != nil {
		return d, err
	}
	invitation, err := sync.Enroll(ctx, d.hub.Book, "Demo station", sync.Broker{})
	if err != nil {
		return d, err
	}
	book, err := logbook.Open(ctx, filepath.Join(d.dir, "station"))
	if err != nil {
		return d, err
	}
	d.station = store.New(book)
	return d, sync.Join(ctx, book, invitation.Code, sync.Broker{})
}

func (d *demo) close() {
	if d.station != nil {
		_ = d.station.Logbook().Close()
	}
	if d.hub != nil {
		_ = d.hub.Close()
	}
	_ = os.RemoveAll(d.dir)
}

// alignAndSync takes a simulated pump from fail to pass, and returns its job as the hub has it.
func (d *demo) alignAndSync(ctx context.Context, story *printer) (*job.Job, error) {
	rig, err := sim.NewRig(sim.Pump(), d.dir)
	if err != nil {
		return nil, err
	}
	defer rig.Close()
	story.line("A hub and a station are running in %s. The pump and its gauges are SIMULATED.", d.dir)
	fitter := &demoFitter{jobs: d.station, rig: rig, story: story}
	if err := fitter.align(ctx); err != nil {
		return nil, err
	}

	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	station := sync.NewStation(d.station.Logbook(), mqtt.Transport{})
	_, obstacle := station.Sync(ctx)
	status, err := station.Status(ctx)
	if err := errors.Join(obstacle, err); err != nil {
		return nil, errs.Invalidf("syncing: %w", err)
	}
	story.blank()
	story.line("Synced over MQTT: the hub has confirmed %s. From the hub's own logbook:", entriesText(status.Confirmed))
	return store.New(d.hub.Book).Get(ctx, fitter.job.ID)
}

package main

import (
	"golang.org/x/sync/errgroup"

	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/web"
	"aligntool/internal/web/hub"
	"aligntool/internal/web/station"
)

// runningDemo says how to reach a demo that stays up.
type runningDemo struct {
	job.Public
	startedStation
	// HubURL signs a browser in as a supervisor, for as long as the demo runs.
	HubURL string `json:"hub_url"`
}

// stayUp serves the tablet, with a fresh pump that is out of line, and the hub.
func (d *demo) stayUp(in *input, done *job.Job) error {
	c := in.c
	tablet, err := in.listen(stationAddress)
	if err != nil {
		return err
	}
	defer tablet.Close()
	office, err := web.Listen(web.Options{})
	if err != nil {
		return err
	}
	defer office.Close()
	hubPages, err := hub.New(d.hub)
	if err != nil {
		return err
	}
	guest, err := hubPages.GuestPath(c.Context, "Demo supervisor")
	if err != nil {
		return err
	}
	rig, err := sim.NewRig(sim.Pump(), d.dir)
	if err != nil {
		return err
	}
	defer rig.Close()
	config := station.Config{Logbook: d.station.Logbook(), Rig: rig}
	if tablet.Loopback() { // a tablet could not follow the link
		config.HubURL = office.URL() + guest
	}
	pages, started, err := startStation(c, tablet, config)
	if err != nil {
		return err
	}
	defer pages.Close()

	running := runningDemo{done.Public(), started, office.URL() + guest}
	err = emit(c, running, func(out *printer) {
		printDemoJob(out, done)
		out.blank()
		out.line("Now align one yourself: open the station, and choose \"Align the simulated pump\".")
		started.print(out)
		out.line("The supervisor's hub is at %s", running.HubURL)
		out.line("Stop with Ctrl+C. Nothing is kept.")
	})
	if err != nil {
		return err
	}
	serving, ctx := errgroup.WithContext(c.Context)
	serving.Go(func() error { return hubPages.Serve(ctx, office) })
	serving.Go(func() error { return tablet.Serve(ctx, pages) })
	return serving.Wait()
}

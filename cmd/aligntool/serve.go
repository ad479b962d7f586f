package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/capture"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mqtt"
	"aligntool/internal/web"
	"aligntool/internal/web/station"
	"aligntool/internal/web/station/pairing"
)

const stationAddress = "127.0.0.1:8080"

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:        "serve",
		Usage:       "run the station: the tablet's pages, the instruments and sync",
		Description: "Off loopback every browser must be paired, this computer's too: see 'aligntool tablet'.",
		Flags: append(listenFlags(stationAddress),
			&cli.BoolFlag{Name: "pair", Usage: "require pairing on loopback too, as behind a proxy or a tunnel", DisableDefaultText: true},
			languageFlag("print in `LANGUAGE`, and show the pages in it until a browser chooses (default: the browser's)"),
			&cli.StringFlag{Name: "unit", Usage: "show lengths in `UNIT`, mm or mil, until a browser chooses"},
		),
		Action: serveStation,
	}
}

func serveStation(c *cli.Context) error {
	in := newInput(c)
	in.args()
	locale := web.Locale{Lang: parsed(in, "lang", lang.Parse), Unit: in.unit()}
	listener, err := in.listen(stationAddress)
	if err != nil {
		return err
	}
	defer listener.Close()
	return withLogbook(in, logbook.Open, func(book *logbook.Logbook) error {
		pages, started, err := startStation(c, listener, station.Config{Logbook: book, Locale: locale, Pairing: c.Bool("pair")})
		if err != nil {
			return err
		}
		defer pages.Close()
		err = emit(c, started, func(out *printer) {
			started.print(out)
			out.line("Stop with Ctrl+C.")
		})
		if err != nil {
			return err
		}
		return listener.Serve(c.Context, pages)
	})
}

// startedStation says how to reach a running station.
type startedStation struct {
	URL         string   `json:"url"`
	NetworkURLs []string `json:"network_urls,omitempty"`
	Pairing     bool     `json:"pairing"`
	// Invitation is for the first browser, while none is paired.
	Invitation *invitation `json:"invitation,omitempty"`
}

// startStation requires pairing wherever another computer could connect.
// A host name on loopback means that something passes other computers' requests on.
func startStation(c *cli.Context, listener *web.Server, config station.Config) (pages *runningStation, started startedStation, err error) {
	config.Pairing = config.Pairing || !listener.Loopback() || c.IsSet("host")
	config.URLs = listener.NetworkURLs()
	if len(config.URLs) == 0 {
		config.URLs = []string{listener.URL()}
	}
	started = startedStation{URL: listener.URL(), NetworkURLs: listener.NetworkURLs(), Pairing: config.Pairing}
	if config.Pairing {
		if started.Invitation, err = firstInvitation(pairing.In(config.Logbook.Dir()), config.URLs[0]); err != nil {
			return nil, started, err
		}
	}
	pages, err = runStation(config)
	return pages, started, err
}

// runningStation is a station's pages with the instruments and the sync behind them.
type runningStation struct {
	*station.Station
	gauges   *capture.Gauges
	stopSync func()
}

func runStation(config station.Config) (*runningStation, error) {
	link := sync.NewStation(config.Logbook, mqtt.Transport{})
	config.Sync = link
	config.Gauges = capture.NewGauges(gauge.Folder(config.Logbook.Dir()), config.Rig)
	pages, err := station.New(config)
	if err != nil {
		config.Gauges.Close()
		return nil, err
	}
	link.OnChange = pages.Announce
	return &runningStation{Station: pages, gauges: config.Gauges, stopSync: link.Start()}, nil
}

// Close stops syncing and frees the instruments. The caller closes the logbook afterwards.
func (s *runningStation) Close() {
	s.stopSync()
	s.Station.Close()
	s.gauges.Close()
}

func firstInvitation(folder pairing.Folder, url string) (*invitation, error) {
	if err := folder.SetURL(url); err != nil {
		return nil, err
	}
	if devices, err := folder.Devices(); err != nil || len(devices) > 0 {
		return nil, err
	}
	return invite(folder)
}

func (s startedStation) print(out *printer) {
	out.line("The station is at %s", s.URL)
	if len(s.NetworkURLs) > 0 {
		out.line("Tablets reach it at %s", lang.Or(s.NetworkURLs...))
	}
	if s.Invitation != nil {
		s.Invitation.print(out)
	}
	if s.Pairing {
		out.line("Only paired browsers get in. 'aligntool tablet pair' makes a code for one more.")
	}
}

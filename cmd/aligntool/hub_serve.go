package main

import (
	"cmp"
	"log/slog"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/store"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/web/hub"
)

func hubServeCommand() *cli.Command {
	return &cli.Command{
		Name:        "serve",
		Usage:       "run the hub and the supervisors' pages, with its own MQTT broker or an outside one",
		Description: "ALIGNTOOL_BROKER_PASSWORD stands in for --broker-password, which other users of this machine could see.",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "mqtt", Usage: "run the embedded broker on `ADDR` (default :8883); it uses TLS except on loopback"},
			&cli.BoolFlag{Name: "mqtt-tls", Usage: "use TLS on loopback too, as behind a tunnel", DisableDefaultText: true},
		}, listenFlags(defaultHubPages), brokerFlags("use the outside broker at `URL`"), clientCertificateFlags()),
		Action: serveHub,
	}
}

func hubConfig(in *input) hubserver.Config {
	c := in.c
	in.atMostOne("mqtt", "broker")
	in.atMostOne("mqtt-tls", "broker")
	if slices.ContainsFunc(c.LocalFlagNames(), func(name string) bool { return strings.HasPrefix(name, "broker-") }) {
		in.require("broker")
	}
	dir, err := dataDir(c)
	in.fail(err)
	outside := in.broker()
	outside.Password = cmp.Or(outside.Password, os.Getenv("ALIGNTOOL_BROKER_PASSWORD"))
	return hubserver.Config{
		Dir:        dir,
		Listen:     c.String("mqtt"),
		TLS:        c.Bool("mqtt-tls"),
		Outside:    outside,
		Log:        slog.New(slog.NewTextHandler(c.App.ErrWriter, nil)),
		OnMisdated: store.WarnOfWrongClock,
	}
}

// defaultHubPages is this computer alone.
const defaultHubPages = "127.0.0.1:8090"

type hubStarted struct {
	Hub     string   `json:"hub"`
	Brokers []string `json:"brokers"`
	URL     string   `json:"url"`
	// NetworkURLs open the pages from other computers.
	NetworkURLs []string `json:"network_urls,omitempty"`
	SetUpURL    string   `json:"set_up_url,omitempty"` // until a supervisor has an account
}

func serveHub(c *cli.Context) error {
	in := newInput(c)
	in.args()
	config := hubConfig(in)
	listener, err := in.listen(defaultHubPages)
	if err != nil {
		return err
	}
	defer listener.Close()
	server, err := hubserver.Start(c.Context, config)
	if err != nil {
		return err
	}
	defer server.Close()
	pages, err := hub.New(server)
	if err != nil {
		return err
	}
	started := hubStarted{Hub: server.Book.Station(), Brokers: server.Brokers, URL: listener.URL(), NetworkURLs: listener.NetworkURLs()}
	if path, err := pages.SetUpPath(c.Context); err != nil {
		return err
	} else if path != "" {
		started.SetUpURL = append(listener.NetworkURLs(), listener.URL())[0] + path
	}
	if !listener.Loopback() && !c.IsSet("tls-cert") {
		progress(c).line("Warning: without --tls-cert and --tls-key, passwords cross the network unencrypted.")
	}
	if err := emit(c, started, started.print); err != nil {
		return err
	}
	return pages.Serve(c.Context, listener)
}

func (h hubStarted) print(out *printer) {
	out.line("Hub %s is running. Stations reach it at %s", h.Hub, strings.Join(h.Brokers, ", "))
	out.line("The supervisors' pages are at %s", h.URL)
	for _, url := range h.NetworkURLs {
		if url != h.URL {
			out.line("  and %s", url)
		}
	}
	if h.SetUpURL != "" {
		out.line("Make the first supervisor's account at %s", h.SetUpURL)
	}
	out.line("Add a station there, or with 'aligntool hub enroll NAME'. Stop with Ctrl+C.")
}

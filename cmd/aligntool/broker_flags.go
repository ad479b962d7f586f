package main

import (
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/sync"
	"aligntool/internal/textfile"
)

func brokerFlags(usage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "broker", Usage: usage + " (tcp://host:port or tls://host:port; commas between a cluster's nodes)"},
		&cli.StringFlag{Name: "broker-user", Usage: "log in to an outside broker as `USER`"},
		&cli.StringFlag{Name: "broker-password", Usage: "log in to an outside broker with `PASSWORD`"},
		&cli.StringFlag{Name: "broker-ca", Usage: "trust the certificate authority in the PEM `FILE`"},
	}
}

func clientCertificateFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "broker-cert", Usage: "present the client certificate in the PEM `FILE`"},
		&cli.StringFlag{Name: "broker-key", Usage: "the client certificate's key, in a PEM `FILE`"},
	}
}

// broker reads brokerFlags and clientCertificateFlags.
func (in *input) broker() sync.Broker {
	b := parsed(in, "broker", sync.ParseBroker)
	b.User = cmp.Or(in.c.String("broker-user"), b.User)
	b.Password = cmp.Or(in.c.String("broker-password"), b.Password)
	b.CA = parsed(in, "broker-ca", readPEM)
	b.Cert = parsed(in, "broker-cert", readPEM)
	b.Key = parsed(in, "broker-key", readPEM)
	if err := b.Check(); err != nil {
		in.fail(err)
	}
	return b
}

func readPEM(path string) ([]byte, error) {
	const limit = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil || len(data) > limit || !strings.Contains(text, "-----BEGIN") {
		return nil, errs.Invalidf("not a PEM file of up to 1 MB; on Windows, export it as Base-64")
	}
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' })
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return []byte(strings.Join(lines, "\n") + "\n"), nil
}

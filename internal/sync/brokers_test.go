package sync_test

import (
	"bufio"
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/sync/mosquittotest"
)

// publishStories makes each subject's story its result.
func (s *site) publishStories() { s.publishEdition("1", "") }

// publishEdition puts prefix before each story, so that a test can tell which run published it.
func (s *site) publishEdition(edition, prefix string) {
	book := s.hub.Book
	s.hub.Publish(edition, func(ctx context.Context, after logbook.Position) (results []sync.Result, next logbook.Position, err error) {
		err = book.Read(ctx, func(tx *logbook.Tx) error {
			var subjects []string
			subjects, next, err = tx.ChangedSince(after, 2)
			for _, id := range subjects {
				subject, err := tx.Subject(id)
				if err != nil {
					return err
				}
				results = append(results, sync.Result{Key: id, JSON: must(json.Marshal(prefix + storyOf(subject)))})
			}
			return err
		})
		return results, next, err
	})
}

// wantResults runs mosquitto_sub until it has printed each of lines.
func (s *site) wantResults(args []string, lines ...string) {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), timeout)
	host, port, _ := net.SplitHostPort(s.address())
	sub := exec.CommandContext(ctx, mosquittotest.Program(s.t, "mosquitto_sub"), append(args, "-h", host, "-p", port, "-t", "aligntool/v1/+/results/+", "-v")...)
	sub.Stderr = s.t.Output()
	out := bufio.NewScanner(must(sub.StdoutPipe()))
	check(sub.Start())
	defer func() { cancel(); _ = sub.Wait() }()
	missing := map[string]bool{}
	for _, line := range lines {
		missing[s.topic("results/"+line)] = true
	}
	for len(missing) > 0 && out.Scan() {
		delete(missing, out.Text())
	}
	if len(missing) > 0 {
		s.t.Errorf("mosquitto_sub never printed %v", missing)
	}
}

func TestResultsAreRetainedForReaders(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		reader := must(sync.EnrollReader(t.Context(), s.hub.Book, "plant"))
		login := []string{"-u", reader.User, "-P", reader.Password}
		s.publishStories()
		a := s.station("a")
		a.write("P-101", "opened", "failed")
		a.write("a/+ #.é", "opened")
		a.sync()
		const encoded = `a%2F%2B%20%23%2E%C3%A9 "opened|"`
		s.wantResults(login, `P-101 "opened failed|"`, encoded)
		s.decide(a, "P-101", "rejected")
		s.wantResults(login, `P-101 "opened failed|rejected"`)
		s.wantResults(append(login, "--retained-only"), encoded)

		if s.mosquitto != nil {
			s.mosquitto.Restart()
		} else {
			s.stop()
			s.start()
			s.publishStories()
		}
		s.wantResults(login, `P-101 "opened failed|rejected"`, encoded)
	})
}

func TestARestartPublishesOnlyWhatTheBrokerLacks(t *testing.T) {
	onBothBrokers(t, func(t *testing.T, s *site) {
		reader := must(sync.EnrollReader(t.Context(), s.hub.Book, "plant"))
		login := []string{"-u", reader.User, "-P", reader.Password}
		a := s.station("a")
		restart := func(edition, prefix, job string) {
			s.stop()
			s.start()
			a.write(job, "opened")
			a.sync()
			s.publishEdition(edition, prefix)
		}
		backup := snapshot(t, s.hub.Book)
		restart("1", "first ", "old")
		s.wantResults(login, `old "first opened|"`)
		a.write("newer", "opened") // its result follows the bookmark of the old one
		a.sync()
		s.wantResults(login, `newer "first opened|"`)

		restart("1", "second ", "newest")
		s.wantResults(login, `newest "second opened|"`)
		s.wantResults(login, `old "first opened|"`)

		restart("2", "upgraded ", "last")
		s.wantResults(login, `old "upgraded opened|"`, `last "upgraded opened|"`)

		s.stop()
		s.config.Dir = backup
		s.start()
		for i := range 5 { // other entries now stand where the bookmark points
			s.decide(a, fmt.Sprint("restored", i), "ordered")
		}
		s.publishEdition("2", "")
		s.wantResults(login, `restored0 "ordered"`)
	})
}

// These are more results, and more bytes, than nats-server would hand a new subscriber by default.
func TestANewReaderGetsYearsOfResults(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	const jobs, atOnce = 24_000, 500
	s, document := newSite(t, "embedded"), must(json.Marshal(strings.Repeat("x", 3000)))
	reader := must(sync.EnrollReader(t.Context(), s.hub.Book, "plant"))
	var published atomic.Int64
	s.hub.Publish("1", func(_ context.Context, after logbook.Position) (results []sync.Result, next logbook.Position, err error) {
		published.Store(int64(after))
		for next = after; next < min(jobs, after+atOnce); next++ {
			results = append(results, sync.Result{Key: fmt.Sprint(next), JSON: document})
		}
		return results, next, nil
	})
	for done := int64(0); done < jobs; done = published.Load() { // however slowly, as long as it goes on
		eventually(t, "more were published", func() bool { return published.Load() > done })
	}
	host, port, _ := net.SplitHostPort(s.address())
	topics, err := exec.CommandContext(t.Context(), mosquittotest.Program(t, "mosquitto_sub"), "-h", host, "-p", port, "-u", reader.User, "-P", reader.Password,
		"-t", reader.Topic, "-F", "%t", "-C", fmt.Sprint(jobs), "-W", fmt.Sprint(timeout.Seconds())).Output()
	if got := len(slices.Compact(slices.Sorted(strings.FieldsSeq(string(topics))))); got != jobs {
		t.Errorf("mosquitto_sub got %d of %d results (%v)", got, jobs, err)
	}
}

func TestOversizedResultDoesNotBlockTheRest(t *testing.T) {
	t.Parallel()
	s := siteOn(t, mosquittotest.Start(t, "allow_anonymous true", "set_tcp_nodelay true", "max_packet_size 4096"))
	a := s.station("a")
	for range 5 {
		a.write("large", strings.Repeat("x", 1000))
	}
	a.write("small", "opened")
	a.sync()
	s.publishStories()
	s.wantResults(nil, `small "opened|"`)
}

func TestEmbeddedBrokerIsPinned(t *testing.T) {
	t.Parallel()
	s := siteWith(t, hubserver.Config{Listen: "127.0.0.1:0", TLS: true})
	a := s.station("a")
	a.write("job", "opened")
	a.sync()
	s.wantExactly(a)

	reader, ca := must(sync.EnrollReader(t.Context(), s.hub.Book, "plant")), filepath.Join(t.TempDir(), "ca.pem")
	check(os.WriteFile(ca, []byte(reader.CA), 0o600))
	s.publishStories()
	s.wantResults([]string{"--cafile", ca, "-u", reader.User, "-P", reader.Password}, `job "opened|"`)

	s.stop()
	s.config.Dir = t.TempDir() // another hub at the same address
	s.start()
	a.wantRefusal("certificate is not the one in the join code")
}

func TestEmbeddedBrokerUsesTLSOffLoopback(t *testing.T) {
	t.Parallel()
	s := siteWith(t, hubserver.Config{Listen: ":0"})
	_, port, _ := net.SplitHostPort(s.address())
	for _, url := range s.enroll("a", sync.Broker{}).Brokers {
		if !strings.HasPrefix(url, "tls://") || !strings.HasSuffix(url, ":"+port) {
			t.Errorf("the join code offers %s", url)
		}
	}
	s.stationVia("a", must(sync.ParseBroker("tls://127.0.0.1:"+port))).sync()
	login := s.enroll("a", sync.Broker{})
	if _, err := tryClient(t, "tcp://127.0.0.1:"+port, login.User, login.Password); err == nil {
		t.Error("it can be used without TLS")
	}
}

// certify writes NAME.pem and NAME.key in dir, signed by the "ca" that is there or else by itself.
func certify(dir, name string) (cert, key []byte) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{Subject: pkix.Name{CommonName: name}, NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
		IsCA: name == "ca", BasicConstraintsValid: true, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	parent, signer := template, private
	if name != "ca" {
		der := func(file string) []byte {
			block, _ := pem.Decode(must(os.ReadFile(filepath.Join(dir, file))))
			return block.Bytes
		}
		parent, signer = must(x509.ParseCertificate(der("ca.pem"))), must(x509.ParseECPrivateKey(der("ca.key")))
	}
	cert = pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, parent, private.Public(), signer))})
	key = pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: must(x509.MarshalECPrivateKey(private))})
	check(os.WriteFile(filepath.Join(dir, name+".pem"), cert, 0o600))
	check(os.WriteFile(filepath.Join(dir, name+".key"), key, 0o600))
	return cert, key
}

func TestDocumentedMosquittoConfiguration(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	etc := t.TempDir()
	documented := func(name string) string {
		_, block, _ := strings.Cut(string(must(os.ReadFile("../../docs/sync.md"))), "```"+name+"\n")
		block, _, _ = strings.Cut(block, "```")
		return strings.ReplaceAll(block, "/etc/mosquitto", etc)
	}
	addUser := func(user, password string) {
		must(exec.Command(mosquittotest.Program(t, "mosquitto_passwd"), "-b", filepath.Join(etc, "passwords"), user, password).Output())
	}
	ca, _ := certify(etc, "ca")
	certify(etc, "broker")
	var client sync.Broker
	client.Cert, client.Key = certify(etc, "client")
	check(os.WriteFile(filepath.Join(etc, "acl"), []byte(documented("acl")), 0o600))
	check(os.WriteFile(filepath.Join(etc, "passwords"), nil, 0o600))
	addUser("hub", "hub's secret")
	addUser("plant", "plant's secret")
	broker := mosquittotest.Start(t, documented("mosquitto.conf"))

	outside := sync.Broker{URLs: []string{"tls://" + broker.Address}, User: "hub", Password: "wrong", CA: ca, Cert: client.Cert, Key: client.Key}
	if _, err := hubserver.Start(t.Context(), hubserver.Config{Dir: t.TempDir(), Outside: outside}); err == nil || !strings.Contains(err.Error(), "refused the login") {
		t.Errorf("with a wrong password: %v", err)
	}
	outside.Password = "hub's secret"
	s := siteWith(t, hubserver.Config{Outside: outside})
	a := s.stationVia("a", client)
	a.wantRefusal("refused the login")
	login := s.enroll("a", sync.Broker{})
	addUser(login.User, login.Password)
	broker.Restart()

	picture := photo(600 << 10)
	e := appendTo(t, a.book, logbook.Draft{Subject: "job", Kind: "photo", Files: []logbook.File{picture}})
	a.sync()
	wantPhoto(t, s.hub.Book, e, picture)
	s.publishStories()
	secure := []string{"--cafile", filepath.Join(etc, "ca.pem"), "--cert", filepath.Join(etc, "client.pem"), "--key", filepath.Join(etc, "client.key")}
	s.wantResults(append(secure, "-u", "plant", "-P", "plant's secret"), `job "photo|"`)

	// The access list keeps a login off another's topic: the second message alone reaches the hub.
	host, port, _ := net.SplitHostPort(broker.Address)
	s.wantReported(sync.Malformed, "noise", func() {
		for _, as := range [][]string{{"-u", "plant", "-P", "plant's secret", "-m", "ALIGNTOOL SYNC 1\n{}\n" + strings.Repeat("x", 64)}, {"-u", login.User, "-P", login.Password, "-m", "noise"}} {
			must(exec.Command(mosquittotest.Program(t, "mosquitto_pub"), slices.Concat(secure, as, []string{"-h", host, "-p", port, "-q", "1", "-t", s.topic("up/" + login.User)})...).Output())
		}
	})
	client.CA, _ = certify(t.TempDir(), "ca")
	s.stationVia("a", client).wantRefusal("certificate is not trusted")
}

func startCluster(t *testing.T) (nodes []*server.Server, urls []string) {
	var routes []string
	for range 3 {
		routes = append(routes, "nats://"+mosquittotest.FreeAddress(t))
	}
	var all []*server.Options
	for i, route := range server.RoutesFromStr(strings.Join(routes, ",")) {
		options := &server.Options{ServerName: fmt.Sprint("node", i), Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, JetStream: true, StoreDir: t.TempDir(),
			Cluster: server.ClusterOpts{Name: "site", Host: "127.0.0.1", Port: must(strconv.Atoi(route.Port()))}, Routes: server.RoutesFromStr(strings.Join(routes, ",")),
			MQTT: server.MQTTOpts{Host: "127.0.0.1", Port: server.RANDOM_PORT}}
		node := must(server.NewServer(options))
		node.Start()
		t.Cleanup(func() { node.Shutdown(); node.WaitForShutdown() })
		nodes, all = append(nodes, node), append(all, options)
	}
	eventually(t, "the cluster formed", func() bool {
		return slices.ContainsFunc(nodes, func(node *server.Server) bool { return len(node.JetStreamClusterPeers()) == 3 })
	})
	for _, options := range all {
		urls = append(urls, fmt.Sprint("tcp://127.0.0.1:", options.MQTT.Port))
	}
	return nodes, urls
}

func TestClusterOutlivesANode(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	nodes, urls := startCluster(t)
	s := siteWith(t, hubserver.Config{Outside: sync.Broker{URLs: urls}})
	beside, across := s.station("on the hub's node"), s.stationVia("on another", sync.Broker{URLs: []string{urls[2], urls[0], urls[1]}})
	beside.run()
	across.run()
	synced := func() bool { return beside.status().Waiting+across.status().Waiting == 0 }
	beside.write("a", "before")
	across.write("b", "before")
	eventually(t, "all synced on three nodes", synced)

	beside.backlog(2000)
	nodes[0].Shutdown()
	beside.write("a", "after")
	across.write("b", "after")
	s.decide(across, "b", "approved")
	eventually(t, "all synced on two nodes", func() bool { return synced() && story(t, across.book, "b") == "before after|approved" })
	s.wantExactly(beside)
	s.wantExactly(across)
}

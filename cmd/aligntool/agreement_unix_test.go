//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/sync"
)

// finish does every open step of a job but its alignment, with runouts well within their limit.
func (a tool) finish(id string) {
	for i, step := range decode[job.Public](a.t, a.runWithInput("", "job", "show", id, "--json").stdout).Checklist {
		number := strconv.Itoa(i + 1)
		switch {
		case step.Done:
		case step.Kind == catalog.ConfirmStep:
			a.want(0, "job", "step", id, number)
		case step.Kind == catalog.RunoutStep:
			a.want(0, "measure", id, "rim", "--values", "0.01", "--runout", number)
			a.want(0, "measure", id, "face", "--values", "0.01", "--runout", number)
		case step.Kind == catalog.TightenStep:
			for !a.stepDone(id, i) {
				a.want(0, "job", "bolt", id, "--group", step.Group)
			}
		}
	}
}

func (a tool) stepDone(id string, index int) bool {
	return decode[job.Public](a.t, a.runWithInput("", "job", "show", id, "--json").stdout).Checklist[index].Done
}

// work runs a job's commands, in which ID stands for the job, and "finish" for [tool.finish]. It returns the id.
func (a tool) work(opening string, lines ...string) string {
	id := decode[job.Public](a.t, a.say(0, "job new --json --by Sato --rpm 1750 "+opening).stdout).ID
	for _, line := range lines {
		if line == "finish" {
			a.finish(id)
			continue
		}
		a.say(0, strings.ReplaceAll(line, "ID", id))
	}
	return id
}

const (
	disc       = " --part SPC-03S --count 4 --front 250 --rear 650 --sag 0"
	pin        = " --part FCL-90 --front 250 --rear 650 --sag 0"
	goodRim    = "measure ID rim --values 0,0.02,0.04,0.02"
	goodFace   = "measure ID face --values 0,0.01,0.02,0.01"
	goodGap    = "measure ID spacing --values 8.2"
	badRim     = "measure ID rim --values 0,0.25,0.5,0.25"
	signIt     = "job sign ID"
	signAnyway = "job sign ID --deviation because"
)

// agreement is one job, and what every front end must say of it.
type agreement struct {
	name, id string
	standing job.Standing
	// headline is the terminal's first word, label the pages', and stamp the certificate's.
	headline, label, stamp string
}

func agreementJobs(a tool) []agreement {
	a.say(0, "instrument add r --protocol opto-rs --unit mm --port "+answeringGauge(a.t, "+001.000\r"))
	a.say(0, "instrument add f --protocol opto-rs --unit mm --port "+answeringGauge(a.t, "+000.000\r"))
	warned := func(name, id string) agreement {
		return agreement{name, id, job.StandingWarned, "IN LIMITS, WITH WARNINGS", "In limits, with warnings", "WARNINGS"}
	}
	passed := func(name, id string) agreement {
		return agreement{name, id, job.StandingPass, "PASS", "Pass", "PASS / SIGNED"}
	}
	jobs := []agreement{
		passed("a clean pass", a.work("A"+pin, goodRim, goodFace, "finish", signIt)),
		{"a signed fail", a.work("B"+pin, badRim, goodFace, signAnyway), job.StandingFail, "FAIL", "Fail", "FAIL / DEVIATION"},
		{
			"good readings alone", a.work("C"+pin, goodRim, goodFace),
			job.StandingUnfinished, "PASS", "In limits, unfinished", "INCOMPLETE / NOT SIGNED",
		},
		{
			"a live move after a pass", a.work("D"+pin, goodRim, goodFace, "finish", signIt, "job live ID --at 12 --rim r --face f --count 1"),
			job.StandingIncomplete, "INCOMPLETE", "Incomplete", "INCOMPLETE / NOT SIGNED",
		},
		warned("hold-down bolts after the readings", a.work("E --hold-down-count 4 --hold-down-torque 90"+pin, goodRim, goodFace, "finish", signIt)),
		warned("soft foot", a.work("F"+pin, "measure ID soft-foot --values 0,0.35,0,0", goodRim, goodFace, "finish", signIt)),
		{
			"an unknown entry from the hub", a.work("G"+pin, goodRim, goodFace, "finish", signIt),
			job.StandingIncomplete, "INCOMPLETE", "Incomplete", "INCOMPLETE",
		},
	}
	// North's nuts reach their tenth use, and then South fits new ones to a machine with the same tag.
	a.work("P-101 --site North"+disc, "job nuts ID 9", "job bolt ID")
	south := a.work("P-101 --site South"+disc, "job nuts ID 0", goodRim, goodFace, goodGap, "finish", signIt)
	north := a.work("P-101 --site North"+disc, goodRim, goodFace, goodGap, signAnyway)
	return append(jobs, passed("new nuts at one site", south), agreement{
		"worn nuts at the other", north, job.StandingWarned, "IN LIMITS, WITH WARNINGS", "In limits, with warnings", "INCOMPLETE / DEVIATION",
	})
}

// sendUnknownEntry has the hub say something about a job that only a later release would understand.
func (a tool) sendUnknownEntry(id string) {
	book := a.openLogbook()
	j, err := store.New(book).Get(a.t.Context(), id)
	if err == nil {
		err = book.Write(a.t.Context(), func(tx *logbook.Tx) error {
			_, err := tx.Append(logbook.Draft{Author: "Suzuki", Subject: id, Kind: "job.from-the-future", Recipient: j.Station})
			return err
		})
	}
	if err != nil {
		a.t.Fatal(err)
	}
}

// awaitResults returns the hub's MQTT result for each job, once it is for the state that the station has.
func awaitResults(t *testing.T, reader sync.Invitation, current func(job.Public) bool, count int) map[string]job.Public {
	arrived := make(chan []byte, 1000)
	client := paho.NewClient(paho.NewClientOptions().AddBroker(reader.Brokers[0]).SetUsername(reader.User).SetPassword(reader.Password))
	if token := client.Connect(); token.Wait() && token.Error() != nil {
		t.Fatal(token.Error())
	}
	defer client.Disconnect(0)
	client.Subscribe(reader.Topic, 1, func(_ paho.Client, m paho.Message) { arrived <- m.Payload() })
	results := map[string]job.Public{}
	for timeout := time.After(time.Minute); len(results) < count; {
		select {
		case payload := <-arrived:
			if result := decode[job.Public](t, string(payload)); current(result) {
				results[result.ID] = result
			}
		case <-timeout:
			t.Fatalf("only these results came: %+v", results)
		}
	}
	return results
}

func (a tool) exportedRows() map[string]map[string]string {
	file := filepath.Join(a.t.TempDir(), "jobs.csv")
	a.want(0, "export", "-o", file)
	data, _ := os.ReadFile(file)
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(data), "\ufeff"))).ReadAll()
	if err != nil {
		a.t.Fatal(err)
	}
	rows := map[string]map[string]string{}
	for _, record := range records[1:] {
		rows[record[0]] = map[string]string{}
		for i, heading := range records[0] {
			rows[record[0]][heading] = record[i]
		}
	}
	return rows
}

// firstMatch returns the words in the first group of a pattern, without their markup.
func firstMatch(pattern, page string) string {
	match := regexp.MustCompile(pattern).FindStringSubmatch(page)
	if match == nil {
		return "nothing in " + page
	}
	return strings.TrimSpace(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(match[1], ""))
}

func TestEveryFrontEndGivesTheSameAnswer(t *testing.T) {
	hub, station := newTool(t), newTool(t)
	jobs := agreementJobs(station)
	_, office := hub.startHub("--mqtt", "127.0.0.1:0")
	reader := decode[sync.Invitation](t, hub.say(0, "hub reader scada --json").stdout)
	station.want(0, "join", hub.say(0, "hub enroll van").stdout)
	station.say(0, "sync")
	future := jobs[slices.IndexFunc(jobs, func(j agreement) bool { return strings.Contains(j.name, "unknown") })].id
	hub.sendUnknownEntry(future)
	station.say(0, "sync")

	tablet := startServing[startedStation](station, "serve")
	browser := newVisitor(t)
	browser.post(office.SetUpURL, url.Values{"name": {"Suzuki"}, "password": {"only for this test"}, "again": {"only for this test"}})
	show := func(a tool, id string) job.Public {
		return decode[job.Public](t, a.runWithInput("", "job", "show", id, "--json").stdout)
	}
	results := awaitResults(t, reader, func(result job.Public) bool {
		return result.Head == show(station, result.ID).Head && (result.ID != future || result.Warned)
	}, len(jobs)+1)
	exported := hub.exportedRows()

	for _, want := range jobs {
		check := func(where, got, expected string) {
			if got != expected {
				t.Errorf("%s: %s says %q, want %q", want.name, where, got, expected)
			}
		}
		clean := want.standing == job.StandingPass
		_, api, _ := strings.Cut(browser.get(tablet.URL+"/api/jobs/"+want.id), "\n")
		for where, public := range map[string]job.Public{
			"job show": show(station, want.id), "job show at the hub": show(hub, want.id),
			"the tablet's API": decode[job.Public](t, api), "MQTT": results[want.id],
		} {
			check(where, fmt.Sprint(public.Standing, " ", public.CleanPass), fmt.Sprint(want.standing, " ", clean))
		}
		check("the export", exported[want.id]["standing"], string(want.standing))
		check("the export", exported[want.id]["clean_pass"], map[bool]string{true: "yes", false: "no"}[clean])
		check("the terminal", firstMatch(`^(.*?)  `, station.runWithInput("", "job", "show", want.id).stdout), want.headline)
		check("the tablet", firstMatch(`(?s)id="outcome">(.*?)</span>`, browser.get(tablet.URL+"/jobs/"+want.id)), want.label)
		check("the hub", firstMatch(`(?s)class="verdict-words">(.*?)</span>`, browser.get(office.URL+"/jobs/"+want.id)), want.label)
		certificate := browser.get(tablet.URL + "/jobs/" + want.id + "/certificate/file?format=html")
		check("the certificate", firstMatch(`<title>.*\((.*)\)</title>`, certificate), want.stamp)
	}
}

package station

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/job"
	"aligntool/internal/store"
)

const (
	japaneseSheet = "芯出し記録\n保全係,,,,,,,,,,,単位：1/100mm\n設備番号,継手,回転数,測定者,外周,,,,面間,,,\n,,,,上,下,左,右,上,下,左,右\n" +
		"K-1,SPCL 180x140,1480,佐藤,0,-30,-15,-15,0,2,1,1\nK-2,〃,〃,〃,±0,+6,+3,+3,±0,▲2,▲1,▲1\n"
	germanSheet = "Protokoll\nAggregat;Kupplung;Drehzahl [1/min];Termin;Pr\xfcfer;Radial;Axial\n" +
		"G-1;SPCL 180x140;1.480;24.02.2026;J\xe4ger;0,30;0,02\n"
)

func chooseSheet(t *testing.T, p tablet, name, content string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("[type=file]"), []string{path}))
}

// pickOption chooses from a list on the import page, and waits for the sheet to be tried again.
func pickOption(p tablet, selector, value string) {
	p.Wait(fmt.Sprintf(`(list => list && (list.value = %q, list.dispatchEvent(new Event("change", {bubbles: true}))))(document.querySelector(%q))`,
		value, selector))
	p.Wait(`!document.querySelector("#sheet-result").ariaBusy`)
}

func TestAJapaneseAndAGermanSheetComeInThroughThePage(t *testing.T) {
	b := newBench(t, Config{})
	p := b.open("/files")
	chooseSheet(t, p, "記録.csv", japaneseSheet)
	p.WaitText("read in 1/100 mm")
	p.Inspect("sheet-japanese")
	p.Click("[value=import]")
	p.WaitText("2 of 2 rows were new")

	chooseSheet(t, p, "werk.csv", germanSheet)
	p.WaitText("say what the columns are")
	p.Inspect("sheet-unknown")
	for i, meaning := range strings.Fields("tag part rpm date by rim_tir face_tir") {
		pickOption(p, fmt.Sprintf("[data-letter=%c]", 'A'+i), meaning)
	}
	p.WaitText("TIR 0.300 mm")
	p.Type("[name=save-as]", "Werk 2")
	p.Click("[value=save]")
	p.WaitText("saved as Werk 2")

	p.Click("[name=lang][value=ja]")
	p.Wait(`document.documentElement.lang === "ja" && document.readyState === "complete"`)
	pickOption(p, "[name=mapping]", "Werk 2")
	chooseSheet(t, p, "werk.csv", germanSheet)
	p.WaitText("TIR 0.300 mm")
	p.Inspect("sheet-german-ja")
	p.Click("[value=import]")
	p.Wait(`document.querySelectorAll("#sheet-imports details").length === 2`)

	verdicts := func() (all []string) {
		for _, j := range must(b.jobs.List(t.Context(), store.Filter{}))(t) {
			all = append(all, fmt.Sprint(j.Tag, " ", j.By, " ", j.Verdict, " ", j.Status))
		}
		return all
	}
	if got := fmt.Sprint(verdicts()); got != "[G-1 Jäger fail open K-2 佐藤 pass open K-1 佐藤 fail open]" {
		t.Errorf("got %s", got)
	}
	p.Click("#sheet-imports summary")
	p.Inspect("sheet-cancel-ja")
	p.Click("#sheet-imports .danger")
	p.Wait(`document.querySelectorAll("#sheet-imports details").length === 1`)
	if got := verdicts()[0]; got != "G-1 Jäger fail cancelled" {
		t.Errorf("got %s", got)
	}
}

func TestASheetThatBreaksOffIsNotTheSendersFault(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	request := b.request(http.MethodPost, "/files", "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\ntag,pa")
	request.Header.Set("Content-Type", "multipart/form-data; boundary=b")
	if status, page := b.send(request); status != http.StatusServiceUnavailable || !strings.Contains(page, "send it again") {
		t.Errorf("status %d with\n%s", status, page)
	}
}

func TestTheTabletWarnsOfLettersThatACertificateLacks(t *testing.T) {
	t.Parallel()
	b := newBench(t, Config{})
	j := must(b.jobs.Create(t.Context(), store.Actor{By: "김민준"}, job.Spec{Tag: "K-1", Part: "FCL-160", RPM: 900}))(t)
	path := "/jobs/" + j.ID + "/certificate/file?format=pdf"
	b.expect(http.MethodGet, path, "", http.StatusOK, "%PDF")
	for query, want := range map[string]string{"": "Save it as it is", "&sure=1": "%PDF"} {
		request := b.request(http.MethodGet, path+query, "")
		request.Header.Set("Accept", "text/html")
		if status, page := b.send(request); status != http.StatusOK || !strings.Contains(page, want) {
			t.Errorf("status %d without %q", status, want)
		}
	}
}

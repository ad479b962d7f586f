package hub

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"aligntool/internal/job"
)

const fieldSheet = "tag,part,rpm,by,date,rim_12,rim_3,rim_6,rim_9,face_12,face_3,face_6,face_9\n" +
	"P-1,SPCL 180×140,1750,Sato,01/02/2025,0,0.03,0.06,0.03,0,0,0,0\n" +
	"P-2,SPCL 180×140,1750,Sato,03/02/2025,0,0.40,0.52,0.12,0,0,0,0\n"

func TestSheetsComeInAndGoOut(t *testing.T) {
	t.Parallel()
	p := newOffice(t).supervisor()
	p.upload("/import", "week.csv", []byte(fieldSheet), "do", "import").has(http.StatusBadRequest, "Nothing was imported from week.csv", "01/02/2025")
	p.upload("/import", "week.csv", []byte(fieldSheet), "do", "check", "dates", "dmy").has(ok, "2 of 2 rows are new")
	p.get("/jobs").has(ok, "no jobs yet")
	p.upload("/import", "week.csv", []byte(fieldSheet), "do", "import", "dates", "dmy").has(ok, "2 of 2 rows were new", "Outside their limits: 1")
	p.upload("/import", "week.csv", []byte(fieldSheet), "do", "import", "dates", "dmy").has(ok, "0 of 2 rows were new", "Here already: 2")
	p.upload("/import", "sample.xlsx", []byte(p.get("/import/blank?format=xlsx&sample").body), "do", "check").has(ok, "rows are new")

	failed := p.get("/jobs?verdict=fail").has(ok, "Imported", "2025-02-03")
	p.get(failed.find(`href="(/jobs/\w+)"`)).has(ok, "imported: week.csv", "this hub")
	file := p.get(failed.find(`href="([^"]*)">CSV`)).has(ok, "P-2").lacks("P-1")
	if got := file.header.Get("Content-Disposition"); !strings.HasPrefix(got, "attachment; filename=jobs-") {
		t.Errorf("the export is offered as %q", got)
	}
	p.get("/export?format=doc").has(http.StatusBadRequest)
}

func TestACertificateIsSavedFromTheJobsPage(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	j, odd := v.signed(pump("P-101")), v.open(pump("P-102"), &job.Note{Text: "done 🙂"})
	v.sync()
	path := p.get("/jobs/" + j.ID).find(`action="([^"]*certificate)"`)
	if got := p.get(path + "?format=pdf&paper=letter"); !strings.HasPrefix(got.body, "%PDF-") {
		t.Errorf("no PDF: %d %.200s", got.status, got.text())
	}
	p.get(path+"?format=html&lang=ja").has(ok, "P-101", "成績書")
	p.get(path + "?paper=a3").has(http.StatusBadRequest)
	p.get("/jobs/"+odd.ID+"/certificate").has(ok, "Save it as it is")
}

func TestASheetStaysChosenBetweenItsCheckAndItsImport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "week.csv")
	check(os.WriteFile(path, []byte(fieldSheet), 0o600))
	page := newOffice(t).browser("/import")
	page.Do(chromedp.SetUploadFiles(chromedp.CSS("[type=file]"), []string{path}))
	page.Click("[value=check]")
	page.Wait(`document.querySelector("details[open] [name=dates][aria-invalid=true]")`)
	page.Inspect("import-refused")
	page.Wait(`document.querySelector("[name=dates]").value = "dmy"`)
	page.Click("[value=check]")
	page.WaitText("2 of 2 rows are new")
	page.Click("[value=import]")
	page.WaitText("2 of 2 rows were new")
	page.Inspect("import-done")
}

func TestAWrongImportIsCancelledAtTheHub(t *testing.T) {
	t.Parallel()
	p := newOffice(t).supervisor()
	id := p.upload("/import", "week.csv", []byte(fieldSheet), "do", "import", "dates", "dmy").find(`name="cancel" value="([^"]*)"`)
	p.post("/import", "cancel", id, "reason", "wrong dates").has(ok, "Jobs cancelled: 2")
	p.post("/import", "cancel", id, "reason", "again").has(http.StatusNotFound, "cancelled already")
	p.upload("/import", "week.csv", []byte(fieldSheet), "do", "import", "dates", "mdy").has(ok, "2 of 2 rows were new")
}

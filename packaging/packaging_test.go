package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// folderOf makes a folder whose files each hold "text of NAME".
func folderOf(t *testing.T, names ...string) string {
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte("text of " + name)}
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestOnlyACleanTaggedCommitHasABareVersion(t *testing.T) {
	rev := revision{commit: "0123456789abcdef", time: time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC)}
	for _, c := range []struct {
		described string
		dirty     bool
		want      string
	}{
		{"v1.2.0-0-g0123456", false, "1.2.0"},
		{"v1.2.0-rc1-0-g0123456", false, "1.2.0-rc1"},
		{"v1.2.0-0-g0123456", true, "1.2.0+20260304050607.0123456.dirty"},
		{"v1.2.0-10-g0123456", false, "1.2.0+20260304050607.0123456"},
		{"0123456", false, "0.0.0+20260304050607.0123456"},
		{"v1.2-0-g0123456", false, ""},
	} {
		if got, err := rev.versionFrom(c.described, c.dirty); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s: got %q, %v; want %q", c.described, got, err, c.want)
		}
	}
}

func TestLicencesCoverWhatIsLinkedAndNoneMayBeMissing(t *testing.T) {
	wanted := []string{"lib/LICENSE", "lib/NOTICE.md", "lib/used/COPYING", "lib/LICENSE-SIL", "own/font/OFL.txt"}
	for _, missing := range []string{"", "lib/LICENSE*", "own/font/OFL.txt"} {
		dir := folderOf(t, append(wanted, "lib/license.go", "lib/README", "lib/unused/LICENSE", "lib/used/deep/a.go", "lib/bold/Bold.ttf")...)
		lib := &module{Path: "lib", Version: "v1.0.0", Dir: filepath.Join(dir, "lib")}
		packages := []linkedPackage{
			{Dir: "std"},
			{Dir: filepath.Join(dir, "lib/used/deep"), Module: lib},
			{Dir: filepath.Join(dir, "lib/bold"), EmbedFiles: []string{"Bold.ttf"}, Module: lib},
			{Dir: filepath.Join(dir, "own"), EmbedFiles: []string{"font/Face.ttf", "page.html"}, Module: &module{Main: true}},
		}
		if missing != "" {
			for _, file := range must(filepath.Glob(filepath.Join(dir, missing))) {
				_ = os.Remove(file)
			}
			if _, err := licenceText(worksIn(packages)); err == nil || !strings.Contains(err.Error(), "no licence file") {
				t.Errorf("without %s: got %v", missing, err)
			}
			continue
		}
		text := string(must(licenceText(worksIn(packages))))
		for _, name := range wanted {
			if !strings.Contains(text, "text of "+name) || strings.Count(text, "text of ") != len(wanted) {
				t.Fatalf("want just %q in:\n%s", wanted, text)
			}
		}
	}
}

func TestReleaseCarriesTheLicenceOfEachFont(t *testing.T) {
	t.Chdir("..")
	text := string(must(thirdPartyLicences(must(chooseTargets([]string{"linux-amd64"}))[0])))
	for _, notice := range []string{"Reserved Font Name Liberation", "The BIZ UDGothic Project Authors"} {
		if !strings.Contains(text, notice) {
			t.Errorf("the licences lack %q", notice)
		}
	}
}

func TestArchivesHoldOneFolderWithARunnableProgram(t *testing.T) {
	stage, out := os.DirFS(folderOf(t, "aligntool", "docs/a.md")), t.TempDir()
	for _, name := range []string{"release.zip", "release.tar.gz"} {
		if err := writeArchive(filepath.Join(out, name), stage, time.Unix(1e9, 0)); err != nil {
			t.Fatal(err)
		}
	}
	describe := func(name string, info fs.FileInfo, content io.Reader) string {
		return fmt.Sprintf("%s %o %d %s\n", name, info.Mode(), info.ModTime().Unix(), must(io.ReadAll(content)))
	}
	var inZip, inTar string
	zipped := must(zip.OpenReader(filepath.Join(out, "release.zip")))
	defer zipped.Close()
	for _, file := range zipped.File {
		inZip += describe(file.Name, file.FileInfo(), must(file.Open()))
	}
	tarred := must(os.Open(filepath.Join(out, "release.tar.gz")))
	defer tarred.Close()
	files := tar.NewReader(must(gzip.NewReader(tarred)))
	for header, err := files.Next(); err == nil; header, err = files.Next() {
		inTar += describe(header.Name, header.FileInfo(), files)
	}
	const want = "release/aligntool 755 1000000000 text of aligntool\nrelease/docs/a.md 644 1000000000 text of docs/a.md\n"
	if inZip != want || inTar != want {
		t.Errorf("zip:\n%star:\n%swant:\n%s", inZip, inTar, want)
	}
}

func TestChecksumsListThisVersionAlone(t *testing.T) {
	out := folderOf(t, "aligntool_1.0.0-rc1_amd64.deb", "aligntool_1.0.0_checksums.txt")
	if err := os.WriteFile(filepath.Join(out, "aligntool_1.0.0_amd64.deb"), []byte("abc"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := writeChecksums(out, revision{version: "1.0.0"}.filePrefix()); err != nil {
		t.Fatal(err)
	}
	const want = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  aligntool_1.0.0_amd64.deb\n" // FIPS 180's example
	if got := string(must(os.ReadFile(filepath.Join(out, "aligntool_1.0.0_checksums.txt")))); got != want {
		t.Errorf("got %q", got)
	}
}

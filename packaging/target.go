package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const mainPackage = "./cmd/aligntool"

type target struct {
	name, goos, goarch string
	debArch            string // The name is empty where there is no .deb.
}

var targets = []target{
	{"linux-amd64", "linux", "amd64", "amd64"},
	{"linux-arm64", "linux", "arm64", "arm64"},
	{"linux-armv7", "linux", "arm", "armhf"},
	{"windows-amd64", "windows", "amd64", ""},
	{"macos-arm64", "darwin", "arm64", ""},
	{"macos-amd64", "darwin", "amd64", ""},
}

func targetNames() string {
	var names []string
	for _, t := range targets {
		names = append(names, t.name)
	}
	return strings.Join(names, " ")
}

func chooseTargets(names []string) (chosen []target, err error) {
	if len(names) == 0 {
		return targets, nil
	}
	for _, name := range names {
		at := slices.IndexFunc(targets, func(t target) bool { return t.name == name })
		if at < 0 {
			return nil, fmt.Errorf("unknown target %q: choose from %s", name, targetNames())
		}
		chosen = append(chosen, targets[at])
	}
	return chosen, nil
}

// env also pins the processor levels, so that the builder's own settings cannot shut out older machines.
func (t target) env() []string {
	return []string{"CGO_ENABLED=0", "GOOS=" + t.goos, "GOARCH=" + t.goarch, "GOARM=7", "GOAMD64=v1", "GOARM64=v8.0"}
}

func (t target) archiveSuffix() string {
	if t.goos == "windows" {
		return ".zip"
	}
	return ".tar.gz"
}

// stageFiles fills the folder stage with what a user unpacks.
func stageFiles(t target, rev revision, stage string) error {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		return err
	}
	licences, err := thirdPartyLicences(t)
	if err != nil {
		return err
	}
	for name, data := range map[string][]byte{"README.md": readme, "THIRD-PARTY-LICENSES.txt": licences} {
		if err := os.WriteFile(filepath.Join(stage, name), data, 0o644); err != nil {
			return err
		}
	}
	if err := os.CopyFS(filepath.Join(stage, "docs"), os.DirFS("docs")); err != nil {
		return err
	}
	ldflags := fmt.Sprintf("-s -w -X main.releaseVersion=%s -X main.releaseCommit=%s", rev.version, rev.commit)
	_, err = output(t.env(), "go", "build", "-trimpath", "-buildvcs=false", "-ldflags", ldflags, "-o", stage, mainPackage)
	return err
}

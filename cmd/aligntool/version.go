package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"
)

// The release build sets these through the linker.
var releaseVersion, releaseCommit string

type programBuild struct {
	Version  string `json:"version"`
	Commit   string `json:"commit"` // empty if the build did not record it
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

func thisBuild() programBuild {
	recorded, _ := debug.ReadBuildInfo()
	return describeBuild(releaseVersion, releaseCommit, cmp.Or(recorded, &debug.BuildInfo{}))
}

// describeBuild falls back on what the go command recorded, whose version ends in +dirty for uncommitted changes.
func describeBuild(version, commit string, recorded *debug.BuildInfo) programBuild {
	for _, setting := range recorded.Settings {
		if setting.Key == "vcs.revision" {
			commit = cmp.Or(commit, setting.Value)
		}
	}
	version = cmp.Or(version, strings.Trim(strings.TrimPrefix(recorded.Main.Version, "v"), "()"), "devel")
	return programBuild{version, commit, runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
}

func printVersion(c *cli.Context) error {
	build := thisBuild()
	return emit(c, build, func(out *printer) {
		commit := cmp.Or(build.Commit, out.words("commit|not recorded"))
		out.line("aligntool %s (commit %.12s, %s, %s)", build.Version, commit, build.Go, build.Platform)
	})
}

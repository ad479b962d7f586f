package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// revision is the source that a release is built from.
type revision struct {
	version, commit string
	// time is the commit's. Every packed file gets it, so that a rebuild gives the same bytes.
	time time.Time
}

func (r revision) filePrefix() string { return "aligntool_" + r.version + "_" }

func currentRevision() (revision, error) {
	head, err := output(nil, "git", "log", "-1", "--no-show-signature", "--format=%H %ct")
	if err != nil {
		return revision{}, err
	}
	commit, unix, _ := strings.Cut(head, " ")
	seconds, err := strconv.ParseInt(unix, 10, 64)
	if err != nil {
		return revision{}, err
	}
	described, err := output(nil, "git", "describe", "--tags", "--long", "--always", "--match=v[0-9]*")
	if err != nil {
		return revision{}, err
	}
	changes, err := output(nil, "git", "status", "--porcelain")
	if err != nil {
		return revision{}, err
	}
	rev := revision{commit: commit, time: time.Unix(seconds, 0).UTC()}
	rev.version, err = rev.versionFrom(described, changes != "")
	return rev, err
}

// describedVersion matches a tag's version and the number of commits since it.
var describedVersion = regexp.MustCompile(`^v(\d+\.\d+\.\d+(?:-[0-9A-Za-z.]+)?)-(\d+)-g[0-9a-f]+$`)

// versionFrom reads the output of git describe. Only a clean, tagged commit has a bare
// version. Any other adds its time, which dpkg sorts after the tag and before the next.
func (r revision) versionFrom(described string, dirty bool) (string, error) {
	version := "0.0.0"
	tagged := false
	if strings.HasPrefix(described, "v") {
		match := describedVersion.FindStringSubmatch(described)
		if match == nil {
			return "", fmt.Errorf("the tag in %s is not a version such as v1.2.0 or v1.2.0-rc1", described)
		}
		version = match[1]
		tagged = match[2] == "0"
	}
	if !tagged || dirty {
		version += fmt.Sprintf("+%s.%.7s", r.time.Format("20060102150405"), r.commit)
	}
	if dirty {
		version += ".dirty"
	}
	return version, nil
}

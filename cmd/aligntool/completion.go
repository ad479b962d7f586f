package main

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
)

//go:embed completion
var completionScripts embed.FS

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that makes Tab complete commands in bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: "bash: add to ~/.bashrc:                   eval \"$(aligntool completion bash)\"\n" +
			"zsh:  add to ~/.zshrc, after compinit:    eval \"$(aligntool completion zsh)\"\n" +
			"fish: add to ~/.config/fish/config.fish:  aligntool completion fish | source",
		Action: printCompletionScript,
	}
}

func printCompletionScript(c *cli.Context) error {
	in := newInput(c)
	shell := in.args("SHELL")[0]
	if in.err != nil {
		return in.err
	}
	script, err := completionScripts.ReadFile("completion/aligntool." + shell)
	if err != nil {
		return errs.Invalidf("no completion for %q: give bash, zsh or fish", shell)
	}
	return emit(c, struct {
		Script string `json:"script"`
	}{string(script)}, func(out *printer) { _, out.err = out.w.Write(script) })
}

// The scripts call the program with completeRequest and the words up to the
// cursor. Those never reach urfave/cli, whose own completion runs the command
// when the line holds "--". The answer is a line for each candidate, with any
// description after a tab, or else one line that asks the shell for paths.
const (
	completeRequest = "__complete"
	completeFiles   = ":files"
	completeFolders = ":folders"
)

type completion struct{ word, description string }

func complete(commands []*cli.Command, words []string, w io.Writer) {
	if len(words) == 0 {
		return
	}
	typed := words[len(words)-1]
	for _, c := range completionsFor(sortWords(commands, words[:len(words)-1]), typed) {
		switch {
		case c.word == completeFiles, c.word == completeFolders:
			fmt.Fprintln(w, c.word)
		case strings.HasPrefix(c.word, typed):
			fmt.Fprintf(w, "%s\t%s\n", lang.Printable(c.word), lang.Printable(c.description))
		}
	}
}

func completionsFor(line commandLine, typed string) (list []completion) {
	written, _, hasValue := strings.Cut(typed, "=")
	isFlag := strings.HasPrefix(typed, "-") && !line.flagsEnded
	switch {
	case line.awaiting != nil:
		return flagValues(line, line.awaiting, "")
	case isFlag && hasValue:
		return flagValues(line, line.flag(written), written+"=")
	case isFlag:
		for _, flag := range line.command.VisibleFlags() {
			list = append(list, completion{"--" + flag.Names()[0], strings.ReplaceAll(flagUsage(flag), "`", "")})
		}
		return append(list, completion{"--help", "show help"})
	case len(line.rest) == 0 && len(line.command.Subcommands) > 0:
		for _, command := range line.command.VisibleCommands() {
			list = append(list, completion{command.Name, command.Usage})
		}
		return list
	}
	if arguments := strings.Fields(line.command.ArgsUsage); len(line.rest) < len(arguments) {
		return placeholderValues(strings.Trim(arguments[len(line.rest)], "[]."))
	}
	return nil
}

func flagUsage(flag cli.Flag) string {
	if documented, ok := flag.(cli.DocGenerationFlag); ok {
		return documented.GetUsage()
	}
	return ""
}

// flagValues leaves out what it cannot read: the middle of a line is no place for an error.
func flagValues(line commandLine, flag cli.Flag, prefix string) (list []completion) {
	if flag == nil {
		return nil
	}
	switch flag.Names()[0] {
	case "lang":
		for _, code := range languageCodes() {
			list = append(list, completion{word: prefix + code})
		}
	case "port":
		ports, _ := gauge.Ports()
		for _, port := range ports {
			list = append(list, completion{prefix + port.Name, port.Product})
		}
	case "protocol":
		protocols, _ := line.gaugeFolder().Protocols()
		for _, protocol := range protocols {
			list = append(list, completion{word: prefix + protocol.Name})
		}
	case "instrument":
		instruments, _ := line.gaugeFolder().Instruments()
		for _, instrument := range instruments {
			list = append(list, completion{prefix + instrument.Name, instrument.Port})
		}
	default:
		if quoted := strings.Split(flagUsage(flag), "`"); len(quoted) > 1 {
			return placeholderValues(quoted[1])
		}
	}
	return list
}

// placeholderValues completes what help calls FILE, DIR, SHELL or this|that.
func placeholderValues(placeholder string) (list []completion) {
	switch placeholder {
	case "FILE":
		return []completion{{word: completeFiles}}
	case "DIR":
		return []completion{{word: completeFolders}}
	case "SHELL":
		placeholder = "bash|zsh|fish"
	}
	if choices := strings.Split(placeholder, "|"); len(choices) > 1 {
		for _, choice := range choices {
			list = append(list, completion{word: choice})
		}
	}
	return list
}

// gaugeFolder is the data folder that the line would use.
func (line *commandLine) gaugeFolder() gauge.Folder {
	dir, _ := dataDirOrDefault(cmp.Or(line.values["data"], os.Getenv(dataVariable)))
	return gauge.Folder(dir)
}

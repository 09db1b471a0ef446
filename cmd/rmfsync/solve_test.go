package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// star lets each of its sources send a different power of two, so that a flow tells which were chosen.
const star = "from,to,capacity,bound,weight\na,t,1,1,1\nb,t,2,1,1\n\"a,b\",t,4,1,1\nMühle,t,8,1,1\n#5,t,16,1,1\n"

func TestWaysToNameTerminals(t *testing.T) {
	dir := folderWith(t, map[string]string{
		"star.csv":    star,
		"windows.txt": "\uFEFFa \r\n\r\nMühle\r\n",
		"utf16.txt":   "\xFF\xFEa\x00\r\x00\n\x00b\x00",
		"excel.txt":   "\"a,b\"\n\"b\"\n",
		"legacy.txt":  "M\xFChle\n",
		"remarks.txt": "# the quay\n#5\n",
	})
	for flags, want := range map[string]float64{
		"--source a --source b --source a":             3,
		"--source b,a,Mühle":                           11,
		"--source a,b":                                 4,
		"--source @windows.txt":                        9,
		"--source @utf16.txt":                          3,
		"--source @excel.txt":                          6,
		"--source @remarks.txt":                        16,
		"--source @legacy.txt --encoding windows-1252": 8,
	} {
		file := "star.csv"
		if strings.Contains(flags, "--encoding") {
			file = "-"
		}
		args := strings.Fields("solve " + file + " --target t --required-flow 0 --json " + flags)
		result := runBinary(t, dir, strings.ReplaceAll(star, "ü", "\xFC"), args...).expect(t, exitDone).result(t)
		if result["currentFlow"] != want {
			t.Errorf("%s: today's flow is %v, want %v", flags, result["currentFlow"], want)
		}
	}
}

func TestDIMACSNamesItsOwnTerminals(t *testing.T) {
	const problem = "p max 3 2\nn 1 s\nn 3 t\na 1 2 9\na 2 3 4\n"
	for flags, want := range map[string]float64{"": 4, "--target 2": 9} {
		args := strings.Fields("solve - --bound 50% --weight 1 --required-flow +10% --json " + flags)
		if got := runBinary(t, "", problem, args...).expect(t, exitDone).result(t)["currentFlow"]; got != want {
			t.Errorf("%q: today's flow is %v, want %v", flags, got, want)
		}
	}
}

func TestSolveRefusals(t *testing.T) {
	dir := folderWith(t, map[string]string{"link.csv": star, "list.txt": "a\nz\n", "legacy.txt": "M\xFChle\n", "empty.txt": ""})
	const ready = "link.csv --target t --budget 1 "
	for line, mention := range map[string]string{
		"":                                "one network file",
		"link.csv --source a --target t":  "--required-flow",
		"absent.csv --required-flow +20":  "+20%",
		"absent.csv --budget 1 --curve 1": "curve",
		ready:                             "--source ID",
		ready + "--required-flow 1":       "budget",
		ready + "--method bisection":      "method",
		ready + "--source Muhle":          `did you mean "Mühle"`,
		ready + "--source @list.txt":      `@list.txt: line 2: no arc touches a node "z"`,
		ready + "--source @legacy.txt":    "--encoding",
		ready + "--source @empty.txt":     "no source is named",
		ready + "--source @absent.txt":    "@absent.txt",
		ready + "--source @.":             "--source @.",
		ready + "--column from":           "from=Origin",
		". --target t --budget 1 --source a --output link.csv": "would replace the input",
	} {
		runBinary(t, dir, "", strings.Fields("solve "+line)...).expect(t, exitWrongInput, mention)
	}
	if readText(t, filepath.Join(dir, "link.csv")) != star {
		t.Error("the input was overwritten")
	}
}

package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func described(pairs []Pair) (lines []string) {
	for _, j := range (Settings{}).jobs(pairs) {
		lines = append(lines, filepath.ToSlash(fmt.Sprint(j.sourcePath, "|", j.targetPath, "|", j.truth, "|", j.options.Partial)))
	}
	return lines
}

func TestListsAsTheyAreSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	want := []string{"data/my cat.off|data/b.off|data/a.vts,data/b.vts|false", "data/c.off|data/d.off|identity|true", "data/c.off|data/b.off||false"}
	const plain = "\"my cat.off\"  b.off a.vts,b.vts\n\n# a comment\nc.off d.off identity --partial # another\n  c.off b.off"
	for _, filesExist := range []bool{false, true} {
		for name, content := range map[string]string{
			"plain.txt":     plain,
			"cr.txt":        "\ufeff" + strings.ReplaceAll(plain, "\n", "\r"),
			"utf16.txt":     "\xff\xfe" + strings.Join(strings.Split(plain, ""), "\x00") + "\x00",
			"tabs.tsv":      "my cat.off\tb.off\ta.vts\tb.vts\nc.off\td.off\tidentity\t--partial\nc.off\tb.off\t\n",
			"commas.csv":    "Source,Target,Truth\r\nmy cat.off,b.off,\"a.vts,b.vts\"\r\n,,\r\nc.off, d.off, identity, --partial\r\nc.off,b.off,\r\n",
			"semicolon.csv": "sep=;\nmy cat.off;b.off;a.vts,b.vts\nc.off;d.off;identity;--partial\nc.off;b.off;;\n",
		} {
			put(t, "data/"+name, content)
			pairs, err := ReadPairs("data/" + name)
			if got := described(pairs); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, files exist %v: got %q, %v", name, filesExist, got, err)
			}
		}
		for _, name := range []string{"my cat.off", "b.off", "c.off", "d.off"} {
			put(t, "data/"+name, "")
		}
	}
}

func TestNamesMayStartFromTheWorkingFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.off", "b.off", "lists/b.off"} {
		put(t, name, "")
	}
	put(t, "lists/pairs", "a.off b.off")
	pairs, err := ReadPairs("lists/pairs")
	if got := described(pairs); err != nil || got[0] != "a.off|lists/b.off||false" {
		t.Errorf("got %q, %v", got, err)
	}
	if got := (Settings{Truth: SampleTruth}).jobs(pairs)[0].truth; filepath.ToSlash(got) != "a.vts,lists/b.vts" {
		t.Errorf("the truth is %q", got)
	}
}

func TestBadLists(t *testing.T) {
	t.Chdir(t.TempDir())
	for content, cause := range map[string]string{
		"# nothing\n":                      "no pairs",
		"a.off b.off\nc.off\n":             "line 2: a pair is SOURCE TARGET [TRUTH]",
		"my cat.off my dog.off identity\n": "double quotes",
		"a.off b.off --fast\n":             "line 1: a line takes --partial and --points",
		"\x00\x01\x02":                     "neither UTF-8",
	} {
		put(t, "pairs", content)
		if _, err := ReadPairs("pairs"); err == nil || !strings.HasPrefix(err.Error(), "pairs: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", content, err, cause)
		}
	}
}

func TestFolderOfPoses(t *testing.T) {
	t.Chdir(t.TempDir())
	for name := range strings.FieldsSeq("cat10.vert cat10.tri cat2.off.gz cat1.mat cat1.vert cat1.png dog0.off dog1.OFF wolf0.off notes1.txt notes2.txt") {
		put(t, name, "")
	}
	pairs, err := ReadPairs(".")
	want := []string{"cat1.mat|cat2.off.gz||false", "cat1.mat|cat10.vert||false", "dog0.off|dog1.OFF||false"}
	if got := described(pairs); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := ReadPairs(t.TempDir()); err == nil {
		t.Error("an empty folder was accepted")
	}
}

func TestHeadingsSayWhichColumnsCount(t *testing.T) {
	for _, list := range []string{
		"source,target,truth,Remarks\na.off,b.off,identity,checked\n",
		"Notes;Truth;Target;Source\nfirst try, by hand;identity;b.off;a.off\n",
		"Skull study 2026,,\n,,\nsource,target,truth\na.off,b.off,identity\n",
		"Skull study 2026,,\na.off,b.off,identity\n",
		"Pairs of the second week\n#;Target mesh;Source mesh;Ground truth;Notes\n1;b.off;a.off;identity;\"seen\ntwice\"\n",
		"id\tsource\tnote\ttarget\ttruth\n\ta.off\t\tb.off\tidentity\n",
	} {
		path := filepath.Join(t.TempDir(), "list.csv")
		if err := os.WriteFile(path, []byte(list), 0o600); err != nil {
			t.Fatal(err)
		}
		pairs, err := ReadPairs(path)
		if err != nil || len(pairs) != 1 || pairs[0].Source != "a.off" || pairs[0].Target != "b.off" || len(pairs[0].Truth) != 1 || pairs[0].Truth[0] != IdentityTruth {
			t.Errorf("%q: got %+v, %v", list, pairs, err)
		}
	}
}

func TestSamplesAreFoundInTheirUsualFolders(t *testing.T) {
	for _, place := range []string{"off", "off/corres", "corres", "Corrs"} {
		root := t.TempDir()
		want := filepath.Join(root, place, "cat0.vts")
		if err := errors.Join(os.MkdirAll(filepath.Dir(want), 0o700), os.WriteFile(want, nil, 0o600)); err != nil {
			t.Fatal(err)
		}
		if got := samplesOf(filepath.Join(root, "off", "cat0.off.gz")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAPairAboveAHeaderIsNoTitle(t *testing.T) {
	t.Chdir(t.TempDir())
	put(t, "joined.csv", "gone.off,b.off\ntarget,source,by\nd.off,c.off,me\n")
	list, err := OpenList("joined.csv", ".")
	if got := described(list.Pairs); err != nil || !slices.Equal(got, []string{"gone.off|b.off||false", "c.off|d.off||false"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if got := list.Reading.String(); got != `column "target" as targets; column "source" as sources; column "by" left out` {
		t.Errorf("the list is read with %s", got)
	}
}

package batch

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path"
	"strings"
	"unicode"

	"kedge/algo"
	"kedge/meshio"
)

// A job is one pair under one method.
type job struct {
	Pair
	// number is the pair's place in the list, from 0.
	number int
	method Method
	// name is unique, and safe as a path below the run's folders.
	name    string
	options algo.Options

	sourcePath, targetPath string
	// truth is empty, or as meshio.ReadTruth takes it.
	truth string
}

func (s Settings) jobs(pairs []Pair) []*job {
	var jobs []*job
	taken := map[string]bool{}
	for number, pair := range pairs {
		plain := safeName(Stem(pair.Source)) + "_" + safeName(Stem(pair.Target))
		name := plain
		for n := 2; taken[strings.ToLower(name)]; n++ { // some file systems ignore case
			name = fmt.Sprintf("%s-%d", plain, n)
		}
		taken[strings.ToLower(name)] = true
		for _, method := range s.methods() {
			j := &job{
				Pair: pair, number: number, method: method, name: path.Join(string(method), name), options: method.apply(s.Options),
				sourcePath: pair.shapePath(pair.Source), targetPath: pair.shapePath(pair.Target),
			}
			j.options.Partial, j.options.Points = j.options.Partial || pair.Partial, j.options.Points || pair.Points
			j.truth = j.truthSpec(s.Truth)
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// safeName keeps letters and digits, and dots and hyphens inside the name.
func safeName(name string) string {
	const longest = 100
	var safe strings.Builder
	for i, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && (i == 0 || r != '.' && r != '-') {
			r = '_'
		}
		safe.WriteRune(r)
		if safe.Len() >= longest {
			break
		}
	}
	return safe.String()
}

// Files returns where the pair's shapes are, and its truth as [meshio.ReadTruth] takes it, or "".
func (p Pair) Files() (source, target, truth string) {
	j := job{Pair: p, sourcePath: p.shapePath(p.Source), targetPath: p.shapePath(p.Target)}
	return j.sourcePath, j.targetPath, j.truthSpec("")
}

func (j *job) truthSpec(usual string) string {
	var files []string
	switch {
	case len(j.Truth) == 1 && j.Truth[0] == IdentityTruth:
		return IdentityTruth
	case len(j.Truth) > 0:
		for _, name := range j.Truth {
			files = append(files, j.truthPath(name, j.sourcePath))
		}
	case usual == SampleTruth:
		files = []string{samplesOf(j.sourcePath), samplesOf(j.targetPath)}
	default:
		return usual
	}
	return strings.Join(files, ",")
}

// inputs returns the files that the job reads.
func (j *job) inputs() []string {
	files := append(meshio.ShapeFiles(j.sourcePath), meshio.ShapeFiles(j.targetPath)...)
	if j.truth != "" {
		files = append(files, meshio.TruthFiles(j.truth)...)
	}
	return files
}

// fingerprint changes with anything that the job's result depends on: the
// content of its files, but not their names or dates, and the settings.
func (b *Batch) fingerprint(j *job) string {
	settings := b.Settings
	settings.Options, settings.Methods, settings.Truth = j.options, nil, ""
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(settings) // valid options are finite
	// A match among methods is timed without reuse, so it is another result.
	fmt.Fprintln(hash, j.method, j.truth == IdentityTruth)
	for _, file := range j.inputs() {
		if b.digests[file] == "" {
			b.digests[file] = digestOf(file)
		}
		fmt.Fprintln(hash, b.digests[file])
	}
	return hex.EncodeToString(hash.Sum(nil))
}

const unreadable = "unreadable"

func digestOf(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // to read a pipe would empty it
		return unreadable
	}
	file, err := os.Open(path)
	if err != nil {
		return unreadable
	}
	defer file.Close() //nolint:errcheck // only read
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return unreadable
	}
	return hex.EncodeToString(hash.Sum(nil))
}

package main

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/internal/testkit/trial"
	"kedge/meshio"
)

// recipe makes any number of pairs of one kind.
type recipe struct {
	name string
	// count is the number of them in a full fit.
	count int
	make  func(*rand.Rand) trial.Pair
}

// pair returns the recipe's pair with some number.
func (r recipe) pair(seed uint64, number int) trial.Pair {
	hash := fnv.New64a()
	_, _ = fmt.Fprint(hash, r.name, seed, number) // a hash takes all that is written
	return r.make(shapetest.Random(hash.Sum64()))
}

func generated(kind trial.Kind) func(*rand.Rand) trial.Pair {
	return func(random *rand.Rand) trial.Pair { return trial.Generated(random, kind) }
}

// unpainted returns a pair that nothing orients.
func unpainted(random *rand.Rand) trial.Pair {
	pair := trial.Painted(random)
	pair.Painted = false
	return pair
}

// generatedRecipes make 1,000 pairs.
var generatedRecipes = []recipe{
	{"generated whole", 350, generated(trial.Whole)},
	{"generated opposite", 110, trial.Opposite},
	{"generated cut", 170, generated(trial.Cut)},
	{"generated view", 50, generated(trial.View)},
	{"generated parts", 130, generated(trial.Parts)},
	{"generated clouds", 20, generated(trial.Clouds)},
	{"generated noisy", 30, generated(trial.Noisy)},
	{"generated lattice", 25, func(random *rand.Rand) trial.Pair { return trial.OneLattice(random, false) }},
	{"generated voxels", 20, func(random *rand.Rand) trial.Pair { return trial.OneLattice(random, true) }},
	{"generated slices", 20, trial.Slices},
	{"generated frames", 15, trial.Frames},
	{"generated sawn", 15, trial.Sawn},
	{"generated symmetric", 20, unpainted},
	{"generated strangers", 25, trial.Strangers},
}

// realShape is a real shape of unit area. otherSide is nil unless its samples' mirror images are known.
type realShape struct {
	trial.Body
	otherSide []int32
}

// class is real shapes whose samples correspond.
type class []realShape

// readClass reads every second shape that a pattern names, and leaves the others for tests.
func readClass(pattern string) (shapes class, _ error) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) < 3 {
		return nil, fmt.Errorf("%s does not name three shapes or more", pattern)
	}
	for k := 0; k < len(paths); k += 2 {
		shape, err := meshio.ReadShape(paths[k])
		if err != nil {
			return nil, err
		}
		name, _, _ := strings.Cut(filepath.Base(paths[k]), ".")
		stem := filepath.Join(filepath.Dir(paths[k]), name)
		samples, err := readSamples(stem+".vts", len(shape.Points))
		if err != nil {
			return nil, err
		}
		if len(shapes) > 0 && len(samples) != len(shapes[0].Samples) {
			return nil, fmt.Errorf("%s.vts has %d samples, and the others of its class have %d", stem, len(samples), len(shapes[0].Samples))
		}
		otherSide, _ := readSamples(stem+".sym.vts", len(shape.Points)) // most shapes have none
		shapes = append(shapes, realShape{trial.Body{Shape: shape, Samples: samples}.Unit(), otherSide})
	}
	return shapes, nil
}

// readSamples reads a 1-based vertex, or 0, for each sample.
func readSamples(path string, vertices int) (samples []int32, _ error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for word := range strings.FieldsSeq(string(text)) {
		v, err := strconv.Atoi(word)
		if err != nil || v < 0 || v > vertices {
			return nil, fmt.Errorf("%s: %q is not a vertex from 1 to %d", path, word, vertices)
		}
		samples = append(samples, int32(v-1))
	}
	return samples, nil
}

// hasDenseTruth tells bodies, which can be cut, from specimens with a few landmarks.
func (c class) hasDenseTruth() bool { return len(c[0].Samples) > 500 }

func (c class) hasOtherSide() bool {
	return slices.ContainsFunc(c, func(s realShape) bool { return s.otherSide != nil })
}

// realRecipes make 300 pairs, if the classes allow all kinds. A class is drawn as often as it is listed.
func realRecipes(classes []class) (recipes []recipe) {
	add := func(name string, count int, allows func(class) bool, pair func(*rand.Rand, class) trial.Pair) {
		if some := slices.DeleteFunc(slices.Clone(classes), func(c class) bool { return !allows(c) }); len(some) > 0 {
			recipes = append(recipes, recipe{name, count, func(random *rand.Rand) trial.Pair { return pair(random, some[random.IntN(len(some))]) }})
		}
	}
	between := func(kind trial.Kind) func(*rand.Rand, class) trial.Pair {
		return func(random *rand.Rand, c class) trial.Pair {
			order := random.Perm(len(c))
			return kind(random, c[order[0]].Body, c[order[1]].Body)
		}
	}
	add("real whole", 45, class.hasDenseTruth, between(trial.Whole))
	add("real specimens", 30, func(c class) bool { return !c.hasDenseTruth() }, between(trial.Whole))
	add("real clouds", 10, class.hasDenseTruth, between(trial.Clouds))
	add("real cut", 65, class.hasDenseTruth, between(trial.Cut))
	add("real view", 30, class.hasDenseTruth, between(trial.View))
	add("real parts", 50, class.hasDenseTruth, between(trial.Parts))
	add("real unlike parts", 50, class.hasBuilds, unlikeParts)
	add("real opposite", 20, class.hasOtherSide, opposite)
	return recipes
}

// opposite returns the mirror image of a body, and the other body whose pose is most like its own, both smoothed.
func opposite(random *rand.Rand, c class) trial.Pair {
	target := c[random.IntN(len(c))]
	for target.otherSide == nil {
		target = c[random.IntN(len(c))]
	}
	others := slices.DeleteFunc(slices.Clone(c), func(s realShape) bool { return s.Shape == target.Shape || random.IntN(3) == 0 })
	source := slices.MinFunc(append(others, c[random.IntN(len(c))]), func(a, b realShape) int { return cmp.Compare(a.PoseGap(target.Body), b.PoseGap(target.Body)) })
	return trial.Whole(random, source.Smoothed(random.IntN(40)), target.Mirrored(target.otherSide).Smoothed(random.IntN(40)))
}

// unlike is the ratio of volumes, at one area, above which two bodies are of different builds.
const unlike = 1.35

func (c class) hasBuilds() bool {
	var volumes []float64
	for _, s := range c {
		volumes = append(volumes, s.Volume())
	}
	return c.hasDenseTruth() && slices.Max(volumes) > unlike*slices.Min(volumes)
}

// unlikeParts returns parts of two bodies of different builds.
func unlikeParts(random *rand.Rand, c class) trial.Pair {
	for {
		if stout, lean := c[random.IntN(len(c))], c[random.IntN(len(c))]; stout.Volume() > unlike*lean.Volume() {
			return trial.Parts(random, stout.Body, lean.Body)
		}
	}
}

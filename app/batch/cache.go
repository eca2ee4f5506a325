package batch

import (
	"fmt"
	"runtime"
	"sort"

	"kedge/algo"
	"kedge/meshio"
)

// A cache keeps prepared shapes for the jobs to come. As those are known, it drops
// a shape after its last use and, when memory is short, the one needed latest.
type cache struct {
	surfaces map[string]*algo.Surface
	// uses lists each shape's jobs, in order.
	uses   map[string][]int
	budget uint64
	// withTextures is set if colours count in the matches.
	withTextures bool
	// used measures the memory that is held. A Surface grows with use, so its size cannot be told in advance.
	used func() uint64
}

func newCache(jobs []*job, budget uint64) *cache {
	c := &cache{surfaces: map[string]*algo.Surface{}, uses: map[string][]int{}, budget: budget}
	for i, j := range jobs {
		for _, path := range []string{j.sourcePath, j.targetPath} {
			c.uses[path] = append(c.uses[path], i)
		}
	}
	before := liveHeap()
	c.used = func() uint64 { return max(liveHeap(), before) - before }
	return c
}

func liveHeap() uint64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// shapes are a job's two, and the number of them that were at hand.
type shapes struct {
	source, target *algo.Surface
	reused         int
}

func (c *cache) shapesOf(j *job) (s shapes, err error) {
	for _, path := range []string{j.sourcePath, j.targetPath} {
		if c.surfaces[path] != nil {
			s.reused++
		}
	}
	s.source, err = c.surface(j.sourcePath)
	if err != nil {
		return s, err
	}
	s.target, err = c.surface(j.targetPath)
	return s, err
}

func (c *cache) surface(path string) (*algo.Surface, error) {
	if surface := c.surfaces[path]; surface != nil {
		return surface, nil
	}
	read := meshio.ReadUntextured
	if c.withTextures {
		read = meshio.ReadTextured
	}
	shape, _, err := read(path)
	if err != nil {
		return nil, err
	}
	surface, err := algo.NewSurface(shape)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	c.surfaces[path] = surface
	return surface, nil
}

// trim frees memory once the job with an index is finished.
func (c *cache) trim(finished int) {
	for {
		latest, latestUse := "", -1
		for path := range c.surfaces {
			uses := c.uses[path]
			if next := sort.SearchInts(uses, finished+1); next == len(uses) || c.budget == 0 {
				delete(c.surfaces, path)
			} else if uses[next] > latestUse {
				latest, latestUse = path, uses[next]
			}
		}
		if latestUse < 0 || c.used() <= c.budget {
			return
		}
		delete(c.surfaces, latest)
	}
}

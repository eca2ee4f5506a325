package batch

import (
	"context"
	"image"
	"image/jpeg"
	"io"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/internal/guard"
	"kedge/meshio"
)

const pictureQuality = 85

// savePicture only warns if the picture cannot be drawn, as the result stands without it.
func (b *Batch) savePicture(e entry, s shapes, mapping []int32) error {
	if b.Draw == nil {
		return nil
	}
	picture, err := guard.Value(func() (image.Image, error) {
		if !e.Mirrored {
			return b.Draw(s.source, s.target, mapping)
		}
		// Only its mirror image can be turned to face as the target does.
		source, err := algo.NewSurface(mirrorImage(s.source.Shape()))
		if err != nil {
			return nil, err
		}
		return b.Draw(source, s.target, mapping)
	})
	if err != nil {
		b.warnNoPicture(e.job, err)
		return nil
	}
	return meshio.WriteFile(b.picturePath(e.job), func(w io.Writer) error {
		return jpeg.Encode(w, picture, &jpeg.Options{Quality: pictureQuality})
	})
}

func mirrorImage(shape *geom.Shape) *geom.Shape {
	mirrored := &geom.Shape{}
	for _, p := range shape.Points {
		mirrored.Points = append(mirrored.Points, geom.Vec{X: -p.X, Y: p.Y, Z: p.Z})
	}
	for _, t := range shape.Triangles {
		mirrored.Triangles = append(mirrored.Triangles, [3]int32{t[0], t[2], t[1]})
	}
	return mirrored
}

func (b *Batch) warnNoPicture(j *job, err error) { b.warn("%s has no picture: %v", j.name, err) }

// drawMissing makes, from their maps, the pictures of matches that were made without OpenGL.
func (b *Batch) drawMissing(ctx context.Context, entries []entry) error {
	var (
		missing []entry
		jobs    []*job
	)
	for _, e := range entries {
		if b.Draw != nil && e.status() == Done && !exists(b.picturePath(e.job)) {
			missing, jobs = append(missing, e), append(jobs, e.job)
		}
	}
	c := newCache(jobs, b.CacheBytes)
	for i, j := range jobs {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.progress("draw", float64(i)/float64(len(jobs)))
		var (
			s       shapes
			mapping []int32
		)
		err := guard.Run(func() (err error) {
			s, mapping, err = b.reload(j, c)
			return err
		})
		if err != nil {
			b.warnNoPicture(j, err)
		} else if err := b.savePicture(missing[i], s, mapping); err != nil {
			return err
		}
		c.trim(i)
	}
	return nil
}

func (b *Batch) reload(j *job, c *cache) (shapes, []int32, error) {
	s, err := c.shapesOf(j)
	if err != nil {
		return s, nil, err
	}
	options := meshio.MapOptions{
		SourceVertices: len(s.source.Shape().Points), TargetVertices: len(s.target.Shape().Points),
		Base: meshio.BaseZero, Direction: meshio.Forward,
	}
	if b.Settings.MapBase == 1 {
		options.Base = meshio.BaseOne
	}
	mapping, _, err := meshio.ReadMap(b.mapPath(j), options)
	return s, mapping, err
}

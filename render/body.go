//go:build cgo

package render

import (
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

// feed connects the inputs of body.vert.
func (p *painter) feed(pane *scene.Pane) {
	attribute(&p.buffers, 0, 3, gl.FLOAT, pane.Body.Positions)
	attribute(&p.buffers, 1, 3, gl.FLOAT, pane.Body.Normals)
	attribute(&p.buffers, 2, 4, gl.UNSIGNED_BYTE, pane.Colors)
	attribute(&p.buffers, 3, 3, gl.FLOAT, pane.Checker)
	attribute(&p.buffers, 4, 1, gl.FLOAT, pane.Body.Radii)
	attribute(&p.buffers, 5, 1, gl.FLOAT, pane.Body.Hollows)
}

// coarse returns the body's stand-in if this frame should use it. Close up it would
// look nothing like the body, most of which is then out of sight and cheap anyway.
func (p *painter) coarse(pane *scene.Pane) *scene.Coarse {
	const mostSpacing = 0.06 // of the pane's height
	c := pane.Body.Coarse
	if pane.Solid != nil {
		c = pane.Solid.Coarse
	}
	if p.pace == scene.Moving && c != nil && c.Spacing < mostSpacing*pane.UnitsPerPixel()*float32(pane.Rect.Dy()) {
		return c
	}
	return nil
}

// inlayLead is how far an inlay may lie under the body's surface and still be seen as on it.
const inlayLead = 0.04

// ghostOpacity shows a form, and what lies behind it too.
const ghostOpacity = 0.28

// A layer is one pass over a body.
type layer struct {
	opacity float32
	// push is added to the depth.
	push float32
}

func (p *painter) paintPane(pane *scene.Pane) {
	l := layer{opacity: 1 - pane.Transparency}
	if pane.Inlay != nil {
		inlaid := *pane
		inlaid.Body, inlaid.Colors, inlaid.Checker, inlaid.Skin = pane.Inlay.Body, pane.Inlay.Colors, nil, nil
		inlaid.Solid = nil
		p.paintLayer(&inlaid, layer{opacity: 1})
		p.paintWires(&inlaid)
		l.push = pane.DepthOf(inlayLead)
	}
	if pane.Transparency == 0 {
		p.paintLayer(pane, l)
	} else {
		p.paintSeeThrough(pane, l)
	}
	if pane.Inlay == nil {
		p.paintWires(pane)
	}
	if pane.Ghost != nil && pane.Skin == nil {
		ghost := *pane
		ghost.Solid, ghost.Checker, ghost.Wireframe = pane.Ghost, nil, false
		p.paintNearest(&ghost, layer{opacity: ghostOpacity * l.opacity, push: l.push})
	}
}

// paintSeeThrough needs no sorting: all layers are blended faintly in any order, and
// then the nearest over them. Round an inlay the nearest alone is clearer.
func (p *painter) paintSeeThrough(pane *scene.Pane, l layer) {
	if pane.Inlay == nil {
		translucently(func() { p.paintLayer(pane, layer{opacity: l.opacity / 2}) })
	}
	p.paintNearest(pane, l)
}

// paintNearest blends only the nearest of a body's layers.
func (p *painter) paintNearest(pane *scene.Pane, l layer) {
	gl.ColorMask(false, false, false, false)
	p.paintLayer(pane, l)
	gl.ColorMask(true, true, true, true)
	translucently(func() { p.paintLayer(pane, l) })
}

// prepare sets a program of body.vert up for a layer.
func (p *painter) prepare(with program, pane *scene.Pane, l layer) {
	p.look(with, pane)
	with.setVector("cut", pane.Cut)
	with.setFloat("opacity", l.opacity)
	with.setFloat("push", l.push)
}

func (p *painter) paintLayer(pane *scene.Pane, l layer) {
	p.feed(pane)
	if pane.Body.IsCloud() {
		p.paintSplats(pane, l)
		return
	}
	if pane.Wireframe {
		gl.Enable(gl.POLYGON_OFFSET_FILL)
		defer gl.Disable(gl.POLYGON_OFFSET_FILL)
	}
	if pane.Skin != nil && p.coarse(pane) == nil {
		p.paintSkin(pane, l)
		return
	}
	p.prepare(p.mesh[pane.Checker != nil], pane, l)
	p.drawTriangles(pane)
}

func (p *painter) triangles(pane *scene.Pane) [][3]int32 {
	if c := p.coarse(pane); c != nil && len(c.Triangles) > 0 {
		return c.Triangles
	}
	if pane.Solid != nil {
		return pane.Solid.Triangles
	}
	return pane.Body.Triangles
}

func (p *painter) drawTriangles(pane *scene.Pane) { p.drawList(pane, p.triangles(pane)) }

func (p *painter) drawList(pane *scene.Pane, triangles [][3]int32) {
	if len(triangles) == 0 {
		return
	}
	if pane.Cut != (mgl32.Vec4{}) {
		gl.Enable(gl.CLIP_DISTANCE0)
		defer gl.Disable(gl.CLIP_DISTANCE0)
	}
	bind(&p.buffers, gl.ELEMENT_ARRAY_BUFFER, triangles)
	gl.DrawElementsWithOffset(gl.TRIANGLES, int32(3*len(triangles)), gl.UNSIGNED_INT, 0)
}

// paintWires follows a layer of the same body.
func (p *painter) paintWires(pane *scene.Pane) {
	if !pane.Wireframe || pane.Body.IsCloud() {
		return
	}
	// Edges that crowd on screen are drawn fainter, or a fine mesh would turn black.
	edgePixels := 2 / float32(math.Sqrt(float64(len(p.triangles(pane))))) / pane.UnitsPerPixel()
	p.prepare(p.wire, pane, layer{opacity: mgl32.Clamp(edgePixels/24, 0.08, 0.4)})
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.LINE)
	translucently(func() { p.drawTriangles(pane) })
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.FILL)
}

func (p *painter) paintSplats(pane *scene.Pane, l layer) {
	splat := p.splat[pane.Checker != nil]
	p.prepare(splat, pane, l)
	splat.setFloat("pointScale", pane.SplatScale())
	splat.setFloat("leastCover", 1)
	if p.pace == scene.Still && l.opacity == 1 {
		// A splat's alpha is then its cover of the pixel: it smooths the edges, and must not be stored.
		splat.setFloat("leastCover", 0)
		gl.Enable(gl.SAMPLE_ALPHA_TO_COVERAGE)
		gl.Enable(gl.SAMPLE_ALPHA_TO_ONE)
		defer gl.Disable(gl.SAMPLE_ALPHA_TO_COVERAGE)
		defer gl.Disable(gl.SAMPLE_ALPHA_TO_ONE)
	}
	if c := p.coarse(pane); c != nil && len(c.Vertices) > 0 {
		splat.setFloat("leastRadius", 0.6*c.Spacing*min(pane.SplatScale(), 1))
		p.drawPoints(c.Vertices)
		return
	}
	splat.setFloat("leastRadius", pane.UnitsPerPixel())
	if pane.Solid != nil {
		p.drawPoints(pane.Solid.Vertices)
		return
	}
	gl.DrawArrays(gl.POINTS, 0, int32(len(pane.Body.Positions)))
}

func (p *painter) drawPoints(vertices []int32) {
	if len(vertices) > 0 {
		bind(&p.buffers, gl.ELEMENT_ARRAY_BUFFER, vertices)
		gl.DrawElementsWithOffset(gl.POINTS, int32(len(vertices)), gl.UNSIGNED_INT, 0)
	}
}

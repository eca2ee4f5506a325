//go:build cgo

package render

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/mathgl/mgl32"

	"kedge/render/scene"
)

// tileSide is the most that is drawn at once; larger pictures are drawn in tiles.
const tileSide = 4096

// painter holds the OpenGL objects. It lives on the renderer's thread.
type painter struct {
	// mesh and splat are indexed by whether there is a checker.
	mesh, splat                 map[bool]program
	skin, wire, shadow, overlay program

	buffers         buffers
	pictures        pictures
	plain, smoothed target
	// device is the driver's name for what draws.
	device string
	// software is set if the CPU draws, which moving frames must spare.
	software bool

	tile image.Rectangle
	pace scene.Pace
}

func newPainter() (*painter, error) {
	var failures []error
	build := func(defines string, files ...string) program {
		linked, err := link(defines, files...)
		failures = append(failures, err)
		return linked
	}
	both := func(files ...string) map[bool]program {
		return map[bool]program{false: build("", files...), true: build("#define CHECKER", files...)}
	}
	p := &painter{
		mesh:     both("body.vert", "mesh.frag"),
		splat:    both("body.vert", "splat.geom", "splat.frag"),
		skin:     build("#define TEXTURE", "body.vert", "mesh.frag"),
		pictures: newPictures(),
		wire:     build("", "body.vert", "wire.frag"),
		shadow:   build("", "shadow.vert", "shadow.frag"),
		overlay:  build("", "overlay.vert", "overlay.frag"),
		buffers:  buffers{held: map[sliceKey]*buffer{}},
		smoothed: target{samples: 4},
	}
	p.device = gl.GoStr(gl.GetString(gl.RENDERER))
	for _, name := range []string{"llvmpipe", "softpipe", "software", "swiftshader", "basic render"} {
		p.software = p.software || strings.Contains(strings.ToLower(p.device), name)
	}
	var vertexArray, shades uint32
	gl.GenVertexArrays(1, &vertexArray)
	gl.BindVertexArray(vertexArray)
	gl.GenTextures(1, &shades)
	gl.BindTexture(gl.TEXTURE_2D, shades)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	p.resetState()
	return p, errors.Join(failures...)
}

// resetState sets what a frame expects to find, and leaves behind unless it is cut short.
func (*painter) resetState() {
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	gl.Enable(gl.DEPTH_TEST)
	gl.DepthFunc(gl.LEQUAL)
	gl.DepthMask(true)
	gl.ColorMask(true, true, true, true)
	gl.PolygonOffset(1, 1)
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.FILL)
	for _, feature := range []uint32{gl.BLEND, gl.SCISSOR_TEST, gl.POLYGON_OFFSET_FILL, gl.CLIP_DISTANCE0} {
		gl.Disable(feature)
	}
}

func (p *painter) paint(frame *scene.Frame, picture *image.RGBA) error {
	defer p.buffers.endFrame()
	defer p.pictures.endFrame()
	p.pace = scene.Still
	if p.software {
		p.pace = frame.Pace
	}
	for y := 0; y < frame.Size.Y; y += tileSide {
		for x := 0; x < frame.Size.X; x += tileSide {
			p.tile = image.Rect(x, y, x+tileSide, y+tileSide).Intersect(picture.Rect)
			p.paintTile(frame)
			gl.PixelStorei(gl.PACK_ROW_LENGTH, int32(frame.Size.X))
			gl.ReadPixels(0, 0, int32(p.tile.Dx()), int32(p.tile.Dy()), gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(&picture.Pix[picture.PixOffset(x, y)]))
		}
	}
	if code := gl.GetError(); code != gl.NO_ERROR {
		return fmt.Errorf("OpenGL failed with error %#x; the graphics card may be out of memory", code)
	}
	return nil
}

// paintTile leaves the tile's pixels in the framebuffer that is bound for reading.
func (p *painter) paintTile(frame *scene.Frame) {
	size := p.tile.Size()
	width, height := int32(size.X), int32(size.Y)
	p.plain.use(size)
	if p.pace == scene.Still {
		p.smoothed.use(size)
	}
	gl.Viewport(0, 0, width, height)
	back := frame.Background
	gl.ClearColor(float32(back.R)/255, float32(back.G)/255, float32(back.B)/255, float32(back.A)/255)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)

	gl.Enable(gl.SCISSOR_TEST)
	for i := range frame.Panes {
		pane := &frame.Panes[i]
		if part := pane.Rect.Intersect(p.tile).Sub(p.tile.Min); pane.Body != nil && !part.Empty() {
			gl.Scissor(int32(part.Min.X), int32(part.Min.Y), int32(part.Dx()), int32(part.Dy()))
			p.paintShadow(pane, frame.Background)
			p.paintPane(pane)
		}
	}
	gl.Disable(gl.SCISSOR_TEST)
	p.paintOverlay(frame)

	if p.pace == scene.Still {
		gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, p.plain.framebuffer)
		gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST)
		gl.BindFramebuffer(gl.FRAMEBUFFER, p.plain.framebuffer)
	}
}

func (p *painter) look(with program, pane *scene.Pane) {
	with.use()
	with.setMatrix("view", pane.Camera.View())
	with.setMatrix("projection", pane.Projection(p.tile))
}

// translucently runs draw with blending and without writing depth.
func translucently(draw func()) {
	gl.Enable(gl.BLEND)
	gl.DepthMask(false)
	draw()
	gl.DepthMask(true)
	gl.Disable(gl.BLEND)
}

func (p *painter) paintShadow(pane *scene.Pane, ground color.RGBA) {
	shadow := pane.Body.Shadow
	if shadow == nil || pane.Camera.IsUpsideDown() || pane.Camera.Eye()[1] <= shadow.Corner[1] {
		return
	}
	p.look(p.shadow, pane)
	r := pane.Rect.Sub(p.tile.Min)
	p.shadow.setVector("pane", mgl32.Vec4{float32(r.Min.X), float32(r.Min.Y), float32(r.Max.X), float32(r.Max.Y)})
	p.shadow.setVector("square", shadow.Corner.Vec4(shadow.Side))
	// A shadow on a dark ground is seen only if the floor round it is lit.
	opacity, glow := float32(0.5), float32(0)
	if ground.A == 0xff && ground.G < 0x60 {
		opacity, glow = 0.95, 0.2
	}
	p.shadow.setFloat("opacity", opacity)
	p.shadow.setFloat("glow", glow)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R8, scene.ShadowSize, scene.ShadowSize, 0, gl.RED, gl.FLOAT, gl.Ptr(shadow.Shade))
	p.feed(&scene.Pane{Body: &scene.Body{}})
	translucently(func() { gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4) })
}

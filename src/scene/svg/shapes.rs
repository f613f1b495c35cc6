//! Decides which of a drawing's outlines become shapes, and of what.

use kurbo::Rect;

use super::collect::{Collected, Outline};
use super::element::{self, Element, lineage};
use super::omissions::{Omission, Omissions};
use super::select::{Names, Selector};
use super::summary::Summary;
use super::trace::Tracer;
use super::xml::{opening, tag};
use super::{Options, Rule, Strokes, page};
use crate::error::{Error, Result};
use crate::geometry::Bounds;
use crate::scene::Shape;
use crate::scene::builder::Builder;
use crate::scene::text::TextFile;

/// The default weld, as a share of a drawing's longer side: about what exporters round away.
const WELD: f64 = 1e-5;

pub(super) struct Drawing<'a> {
    pub file: &'a TextFile,
    pub options: &'a Options<'a>,
    pub elements: Vec<Element<'a>>,
    pub omissions: Omissions<'a>,
    /// In scene units.
    pub page: Option<Rect>,
}

impl<'a> Drawing<'a> {
    pub fn add_to(mut self, builder: &mut Builder, collected: &Collected) -> Result<()> {
        let drawn = self.sort_out(&collected.outlines);
        self.check_rules(builder, &collected.outlines, &drawn)?;
        let size = self.size(&drawn);
        let tolerance = builder.tolerance(size);
        let tracer = Tracer::new(&collected.clips, tolerance, builder.weld(WELD * size)).map_err(
            |cause| Error::in_file(&self.file.path, format_args!("in a clip path: {cause}")),
        )?;
        let (mut ignored, shapes_before) = (false, builder.shapes.len());
        for &outline in &drawn {
            let rule = self.rule_for(outline);
            if rule.is_some_and(|rule| rule.ignore) {
                ignored = true;
                continue;
            }
            let node = self.elements[outline.element as usize].node;
            self.add_shape(builder, &tracer, outline, rule)
                .map_err(|cause| self.file.error_on(opening(node), cause))?;
        }

        for element in &self.elements {
            element.left_out.into_iter().for_each(|kind| self.omissions.add(kind, element.node));
        }
        let left_out = self.omissions.list(self.file);
        let listed = left_out.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        if builder.shapes.len() == shapes_before && !ignored {
            let why = if listed.is_empty() { listed } else { format!("; left out {listed}") };
            let cause = format!("the drawing is empty: it has no visible lines or shapes{why}");
            return Err(self.file.error_on(opening(self.elements[0].node), cause));
        }
        if !left_out.is_empty() {
            builder.warnings.push(format!("{}: left out {listed}", self.file.path.display()));
        }
        let choices = Summary::of_choices(&self.elements, drawn.into_iter());
        let page = self
            .page
            .map(|page| Bounds::around([(page.x0, page.y0).into(), (page.x1, page.y1).into()]));
        builder.add_drawing(
            Summary { path: self.file.path.display().to_string(), left_out, ..choices },
            page,
            WELD * size,
        );
        Ok(())
    }

    fn rule_for(&self, outline: &Outline) -> Option<&'a Rule> {
        let (lineage, paints) = (lineage(&self.elements, outline.element), outline.paints());
        self.options.rules.iter().rfind(|rule| rule.select.matches(&lineage, paints))
    }

    /// The outlines that count. Elements that have none are marked with the reason.
    fn sort_out<'o>(&mut self, outlines: &'o [Outline]) -> Vec<&'o Outline> {
        for element in self.elements.iter_mut().filter(|element| element.is_leaf()) {
            let is_text = tag(element.node) == "text";
            element.left_out.get_or_insert(if is_text {
                Omission::TextWithoutFont
            } else {
                Omission::EmptyShapes
            });
        }
        let is_painted = |outline: &&Outline| outline.fill.is_some() || outline.stroke.is_some();
        let several = outlines.iter().filter(is_painted).nth(1).is_some();
        let mut on_bare_page = several && !self.options.background;
        let mut drawn = Vec::new();
        for outline in outlines {
            let node = self.elements[outline.element as usize].node;
            let selector = || self.rule_for(outline).map(|rule| &rule.select);
            let left_out = if is_painted(&outline) {
                on_bare_page = on_bare_page && page::is_background(outline, node, self.page);
                let unasked = on_bare_page
                    && matches!(selector(), None | Some(Selector::All | Selector::Not(_)));
                unasked.then_some(Omission::Background)
            } else {
                let named =
                    matches!(selector(), Some(Selector::Id(id)) if element::id(node) == Some(id));
                (!named).then_some(Omission::Invisible)
            };
            let element = &mut self.elements[outline.element as usize];
            element.left_out = element.left_out.and(left_out);
            drawn.extend(left_out.is_none().then_some(outline));
        }
        drawn
    }

    fn check_rules(
        &self,
        builder: &Builder,
        outlines: &[Outline],
        drawn: &[&Outline],
    ) -> Result<()> {
        if self.options.rules.is_empty() {
            return Ok(());
        }
        let names = Names::new(&self.elements, outlines);
        let file = self.file.path.display();
        for (index, rule) in self.options.rules.iter().enumerate() {
            let place = format!("{}.rules.{index}.select", self.options.place);
            if let Some((within, cause)) = rule.select.unknown_name(&names) {
                return Err(
                    builder.error_in(&(place + &within), format_args!("{file} has {cause}"))
                );
            }
            let selects =
                |element, paints| rule.select.matches(&lineage(&self.elements, element), paints);
            if matches!(rule.select, Selector::All)
                || drawn.iter().any(|outline| selects(outline.element, outline.paints()))
            {
                continue;
            }
            let painted = outlines.iter().map(|outline| (outline.element, outline.paints()));
            let all =
                painted.chain((0..self.elements.len() as u32).map(|element| (element, [None; 2])));
            let mut selected = all.filter(|&(element, paints)| selects(element, paints)).peekable();
            if rule.ignore && selected.peek().is_some() {
                continue;
            }
            let cause =
                match selected.find_map(|(element, _)| self.elements[element as usize].left_out) {
                    Some(kind) => format!(
                        "this selects only what is left out of {file}, such as {}",
                        kind.describe(1, None)
                    ),
                    None => format!(
                        "this selects no shape in {file}; `flatlight inspect` lists what there is"
                    ),
                };
            return Err(builder.error_in(&place, cause));
        }
        Ok(())
    }

    /// The longer side, which the default tolerance and weld follow. Strays far off the page do not
    /// coarsen what is on it.
    fn size(&self, drawn: &[&Outline]) -> f64 {
        let boxes = drawn
            .iter()
            .map(|outline| outline.transform.transform_rect_bbox(outline.path.control_box()));
        let extent = boxes
            .filter(Rect::is_finite)
            .reduce(|a, b| a.union(b))
            .map_or(0.0, |all| all.size().max_side());
        let page = self.page.map_or(extent, |page| page.size().max_side());
        page.min(extent).max(extent / 1000.0)
    }

    fn add_shape(
        &mut self,
        builder: &mut Builder,
        tracer: &Tracer,
        outline: &Outline,
        rule: Option<&Rule>,
    ) -> Result<()> {
        let material = rule.and_then(|rule| rule.material.as_deref()).or(self.options.material);
        let emit = rule.and_then(|rule| rule.emit.as_ref()).or(self.options.emit);
        let strokes = rule.and_then(|rule| rule.strokes).unwrap_or(self.options.strokes);
        let shape = builder.shape(material, emit);
        let (optical, volume) = (builder.is_optical(&shape), builder.is_volume(&shape));
        let (pieces, color, even_odd) = match &outline.stroke {
            Some((color, pen)) if strokes == Strokes::Outline && tracer.has_width(outline, pen) => {
                (tracer.stroke(outline, pen, optical)?, Some(*color), false)
            }
            stroke => {
                let color = outline.fill.or(stroke.as_ref().map(|stroke| stroke.0));
                (tracer.center_line(outline, optical, volume)?, color, outline.even_odd)
            }
        };
        let node = self.elements[outline.element as usize].node;
        if pieces.is_empty() {
            let clipped = outline.clip.is_some();
            self.omissions
                .add(if clipped { Omission::ClippedAway } else { Omission::EmptyShapes }, node);
            return Ok(());
        }
        if outline.dashed {
            self.omissions.add(Omission::Dashes, node);
        }
        builder.add(Shape { even_odd, svg_color: color.map(|color| color.rgb), ..shape }, pieces)
    }
}

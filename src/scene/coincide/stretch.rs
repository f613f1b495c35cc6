//! Where two chains run together, and whether they are one curve there.

use super::chain::Chain;

/// Where a piece of the follower runs beside a piece of the leader.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// Its marks on the follower, in rising order, and on the leader.
    pub own: [f64; 2],
    pub led: [f64; 2],
    /// The least and the most between the true curves.
    gaps: [f64; 2],
    /// The most that drawing one curve twice could have put between them.
    pub reach: f64,
}

impl Stretch {
    pub fn of(follower: (&Chain, usize), leader: (&Chain, usize), rounding: f64) -> Option<Self> {
        let [own, led] = [follower, leader].map(|(chain, index)| chain.pieces[index]);
        let (along, beside) = (own.segment.vector(), led.segment.vector());
        let [a, b] = [led.segment.a, led.segment.b]
            .map(|end| (end - own.segment.a).dot(along) / along.dot(along));
        let (from, to) = (a.min(b).max(0.0), a.max(b).min(1.0));
        if !(from < to && along.cross(beside).abs() < along.dot(beside).abs()) {
            return None;
        }
        let on_leader = |share: f64| (share - a) / (b - a);
        let gaps = [from, (from + to) / 2.0, to].map(|share| {
            (led.curve_at(on_leader(share)) - own.curve_at(share)).dot(own.normal_at(share)).abs()
        });
        let gaps = [gaps[0].min(gaps[1]).min(gaps[2]), gaps[0].max(gaps[1]).max(gaps[2])];
        let reach =
            rounding + f64::from(own.slack.max(led.slack)) + 0.1 * own.bulge().max(led.bulge());
        (gaps[1] <= reach).then(|| Self {
            own: [from, to].map(|share| follower.0.mark(follower.1, share)),
            led: [from, to].map(|share| leader.0.mark(leader.1, on_leader(share))),
            gaps,
            reach,
        })
    }

    pub fn leads_to(&self, next: &Self) -> bool {
        (next.own[0] - self.own[1]).abs().max((next.led[0] - self.led[1]).abs()) <= self.reach
    }
}

/// Whether the curves keep a steady gap wider than `least`, as rounding would not.
pub(super) fn keep_apart(stretches: &[Stretch], least: f64) -> bool {
    let narrowest = stretches.iter().map(|stretch| stretch.gaps[0]).fold(f64::INFINITY, f64::min);
    narrowest > least.max(widest(stretches) / 2.0)
}

fn widest(stretches: &[Stretch]) -> f64 {
    stretches.iter().map(|stretch| stretch.gaps[1]).fold(0.0, f64::max)
}

/// The part of an unbroken run that is one curve. Curves that coincide can only part at a node,
/// while those that touch or cross drift apart anywhere.
pub(super) fn shared_part<'a>(
    run: &'a [Stretch],
    follower: &Chain,
    leader: &Chain,
) -> Option<&'a [Stretch]> {
    let nodes =
        |own, led, reach| follower.nodes_within(own, reach).max(leader.nodes_within(led, reach));
    let at_node = |stretch: &Stretch, end: usize| {
        nodes([stretch.own[end]; 2], [stretch.led[end]; 2], stretch.reach) > 0
    };
    let first = run.iter().position(|stretch| at_node(stretch, 0))?;
    let last = run.iter().rposition(|stretch| at_node(stretch, 1)).filter(|&last| last >= first)?;
    let (part, head, tail) = (&run[first..=last], run[first], run[last]);
    let length = |run: &[Stretch]| run[run.len() - 1].own[1] - run[0].own[0];
    let is_all = part.len() == run.len();
    let has_a_whole_curve =
        nodes([head.own[0], tail.own[1]], [head.led[0], tail.led[1]], head.reach) > 1;
    let is_tight = widest(part) < head.reach / 8.0 && length(part) > length(run) / 2.0;
    (length(part) > 8.0 * head.reach && (is_all || has_a_whole_curve || is_tight)).then_some(part)
}

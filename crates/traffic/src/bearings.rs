//! Where a deck bears, and which members carry it there, found by following its loads to the ground.

use spandrel_frame::Model;

/// Members off the deck that are joined to each other. All are positions in the model's lists.
#[derive(Default)]
pub struct Group {
    pub members: Vec<usize>,
    pub nodes: Vec<usize>,
    /// Those of `nodes` that are on the deck.
    pub joints: Vec<usize>,
}

pub struct Bearings {
    /// For each node, whether the deck bears there.
    pub bears: Vec<bool>,
    /// The groups that meet the deck at one joint or on one support line, and the joints that clamp it.
    pub groups: Vec<Group>,
}

struct Survey<'a> {
    model: &'a Model,
    /// For each node on the deck, its path.
    paths: Vec<Option<usize>>,
    is_held: Vec<bool>,
}

impl Bearings {
    /// In space, and in a truss, members off the deck are as likely to be hangers as piers, so only supports and
    /// links count.
    pub fn are_followed(model: &Model) -> bool {
        !model.structure.is_spatial()
            && (model.structure.has_surface() || !model.floor.has_stringers)
    }

    pub fn of(model: &Model) -> Bearings {
        let (mut paths, mut is_on_deck) =
            (vec![None; model.nodes.len()], vec![false; model.members.len()]);
        for (index, path) in model.deck.iter().enumerate() {
            path.nodes.iter().for_each(|&node| paths[node] = Some(index));
            path.members.iter().for_each(|&member| is_on_deck[member] = true);
        }
        let held = model.held_freedoms();
        let survey = Survey { model, paths, is_held: model.bearing_nodes() };
        let on_lines = survey.on_support_lines();
        if !Bearings::are_followed(model) {
            return Bearings {
                bears: on_lines.unwrap_or_else(|| survey.with_carried_ends()),
                groups: Vec::new(),
            };
        }
        let off_deck = model.present_members().filter(|&member| !is_on_deck[member]);
        // A bearing may stand straight on a support, with no member beneath it.
        let feet = model
            .present_links()
            .flat_map(|own| own.1.nodes)
            .filter(|&node| survey.paths[node].is_none());
        let mut groups = survey.groups(off_deck.collect(), feet.collect());
        let mut bears = survey.is_held.clone();
        if !model.structure.has_surface() {
            groups.iter().flat_map(|group| &group.joints).for_each(|&joint| bears[joint] = true);
        } else {
            groups = groups.into_iter().flat_map(|group| survey.lines_across(group)).collect();
            for group in groups.iter().filter(|group| survey.is_one_line(group)) {
                survey.carried_by(group).for_each(|joint| bears[joint] = true);
            }
        }
        let bears = on_lines.unwrap_or(bears);
        groups.retain(|group| {
            survey.is_one_line(group) && group.joints.iter().all(|&joint| bears[joint])
        });
        let mut is_grouped = vec![false; model.nodes.len()];
        groups.iter().flat_map(|group| &group.joints).for_each(|&joint| is_grouped[joint] = true);
        for &node in
            model.deck.iter().flat_map(|path| &path.nodes).filter(|&&node| !is_grouped[node])
        {
            let mut reactions = model.structure.joint_forces().iter().zip(held[node]);
            if reactions.any(|(reaction, is_held)| is_held && reaction.is_moment()) {
                groups.push(Group { members: Vec::new(), nodes: vec![node], joints: vec![node] });
            }
        }
        Bearings { bears, groups }
    }
}

impl Survey<'_> {
    /// What is held; and the paths' ends too, unless they are the tips of an overhang.
    fn with_carried_ends(&self) -> Vec<bool> {
        let (model, mut bears, meeting) =
            (self.model, self.is_held.clone(), self.model.members_at_nodes());
        let leaves_deck = |&(member, end): &(usize, usize)| {
            self.paths[model.members[member].nodes[1 - end]].is_none()
        };
        let is_carried = |node: usize| self.is_held[node] || meeting[node].iter().any(leaves_deck);
        for is_last in [false, true] {
            let ends = model
                .deck
                .iter()
                .map(|path| path.nodes[if is_last { path.members.len() } else { 0 }]);
            if ends.clone().any(is_carried) {
                ends.for_each(|node| bears[node] = true);
            }
        }
        bears
    }

    /// If the model has support lines, they alone end spans.
    fn on_support_lines(&self) -> Option<Vec<bool>> {
        let lines = Some(&self.model.floor.support_lines).filter(|own| !own.is_empty())?;
        let (mut bears, carried) = (vec![false; self.is_held.len()], self.with_carried_ends());
        let ends =
            self.model.deck.iter().flat_map(|path| [path.nodes[0], path.nodes[path.members.len()]]);
        lines
            .iter()
            .flatten()
            .copied()
            .chain(ends.filter(|&node| carried[node]))
            .for_each(|node| bears[node] = true);
        Some(bears)
    }

    /// Those that hold any of `members` or `nodes`.
    fn groups(&self, members: Vec<usize>, nodes: Vec<usize>) -> Vec<Group> {
        let mut meeting = vec![Vec::new(); self.model.nodes.len()];
        for &member in &members {
            self.model.members[member].nodes.iter().for_each(|&node| meeting[node].push(member));
        }
        let mut linked = vec![Vec::new(); meeting.len()];
        for [from, to] in self.model.present_links().map(|own| own.1.nodes) {
            linked[from].push(to);
            linked[to].push(from);
        }
        let (mut groups, mut is_met) = (Vec::new(), vec![false; meeting.len()]);
        for first in members.iter().map(|&member| self.model.members[member].nodes[0]).chain(nodes)
        {
            let (mut group, mut ahead) = (Group::default(), vec![first]);
            while let Some(node) = ahead.pop() {
                if std::mem::replace(&mut is_met[node], true) {
                    continue;
                }
                group.nodes.push(node);
                group.joints.extend(self.paths[node].map(|_| node));
                ahead.extend(&linked[node]);
                for &member in &meeting[node] {
                    let [from, to] = self.model.members[member].nodes;
                    group.members.extend((from == node).then_some(member));
                    ahead.extend([from, to]);
                }
            }
            groups.extend((!group.joints.is_empty()).then_some(group));
        }
        groups
    }

    /// Whether it meets no path twice.
    fn is_one_line(&self, group: &Group) -> bool {
        let mut paths: Vec<_> = group.joints.iter().map(|&joint| self.paths[joint]).collect();
        paths.sort_unstable();
        paths.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// An edge beam that traffic does not run on would join every cross member to every support.
    fn lines_across(&self, group: Group) -> Vec<Group> {
        if self.is_one_line(&group) {
            return vec![group];
        }
        let runs_across = |&member: &usize| {
            let [from, to] =
                self.model.members[member].nodes.map(|node| self.model.station(node, 0.0)[1]);
            (to - from).abs() > 1e-3 * self.model.element(member).length
        };
        self.groups(group.members.into_iter().filter(runs_across).collect(), Vec::new())
    }

    /// The joints of a grid that a group takes to a support. On a skew, a square cross member runs from one
    /// girder's bearing to another's span, and carries nothing: so a support on the deck counts only
    /// for a path that is short of them.
    fn carried_by<'a>(&'a self, group: &'a Group) -> impl Iterator<Item = usize> + 'a {
        let supports = || group.nodes.iter().filter(|&&node| self.is_held[node]);
        let has_own_support = supports().any(|&node| self.paths[node].is_none());
        let count = |path: usize| {
            self.model.deck[path].nodes.iter().filter(|&&node| self.is_held[node]).count()
        };
        let most = supports().next().and_then(|_| (0..self.model.deck.len()).map(count).max());
        group.joints.iter().copied().filter(move |&joint| {
            has_own_support || (most.is_some() && self.paths[joint].map(count) < most)
        })
    }
}

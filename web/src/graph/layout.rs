//! Layered drawing after Sugiyama: premises above their uses, long edges routed between the boxes,
//! crossings reduced by barycentres. Each sweep is linear in the boxes and bends, but for sorting.

use serde::{Deserialize, Serialize};

use super::{NODE_HEIGHT, NODE_WIDTH};

const LAYER_GAP: f64 = 44.0;
const NODE_GAP: f64 = 16.0;
const BEND_GAP: f64 = 10.0;
const MARGIN: f64 = 32.0;
const SWEEPS: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

#[derive(Debug)]
pub struct Layout {
    /// The centre of each box.
    pub centres: Vec<Point>,
    /// For each edge, where it passes the layers between its ends, from the top down.
    pub bends: Vec<Vec<Point>>,
    pub size: Point,
}

/// A box, or a bend of an edge that crosses a layer.
#[derive(Default)]
struct Item {
    layer: usize,
    width: f64,
    x: f64,
    above: Vec<usize>,
    below: Vec<usize>,
}

/// Each edge must lead from a lower index to a higher one.
pub fn layout(nodes: usize, edges: &[(usize, usize)]) -> Layout {
    let boxes = layers(nodes, edges).into_iter();
    let mut items: Vec<_> = boxes.map(|layer| Item { layer, width: NODE_WIDTH, ..Item::default() }).collect();
    let chains: Vec<_> = edges.iter().map(|&(from, to)| route(&mut items, from, to)).collect();
    let mut rows = first_order(&items, nodes);
    untangle(&mut items, &mut rows);
    straighten(&mut items, &rows);

    let left = items.iter().map(|item| item.x - item.width / 2.0).fold(f64::INFINITY, f64::min);
    let centre = |item: &Item| Point {
        x: (item.x - left + MARGIN).round(),
        y: MARGIN + NODE_HEIGHT / 2.0 + item.layer as f64 * (NODE_HEIGHT + LAYER_GAP),
    };
    let size = items.iter().fold(Point::default(), |size, item| Point {
        x: size.x.max(centre(item).x + item.width / 2.0 + MARGIN),
        y: size.y.max(centre(item).y + NODE_HEIGHT / 2.0 + MARGIN),
    });
    Layout {
        centres: items[..nodes].iter().map(centre).collect(),
        bends: chains.into_iter().map(|chain| items[chain].iter().map(centre).collect()).collect(),
        size,
    }
}

/// Puts each box just above its highest use, or just below its lowest premise if nothing uses it.
fn layers(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut edges = edges.to_vec();
    edges.sort_unstable();
    let mut depth = vec![0; nodes];
    for &(from, to) in &edges {
        depth[to] = depth[to].max(depth[from] + 1);
    }
    let mut lowered: Vec<Option<usize>> = vec![None; nodes];
    for &(from, to) in edges.iter().rev() {
        let above = lowered[to].unwrap_or(depth[to]) - 1;
        lowered[from] = Some(lowered[from].map_or(above, |layer| layer.min(above)));
    }
    lowered.into_iter().zip(depth).map(|(lowered, depth)| lowered.unwrap_or(depth)).collect()
}

/// Joins two boxes through a new bend on each layer between them, and returns the bends.
fn route(items: &mut Vec<Item>, from: usize, to: usize) -> std::ops::Range<usize> {
    let first = items.len();
    let between = items[from].layer + 1..items[to].layer;
    items.extend(between.map(|layer| Item { layer, ..Item::default() }));
    let bends = first..items.len();
    let mut upper = from;
    for lower in bends.clone().chain([to]) {
        items[upper].below.push(lower);
        items[lower].above.push(upper);
        upper = lower;
    }
    bends
}

/// Depth first from the conclusion, which draws a tree without crossings, premises in their order.
fn first_order(items: &[Item], nodes: usize) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); items.iter().map(|item| item.layer + 1).max().unwrap_or(0)];
    let mut seen = vec![false; items.len()];
    let mut stack: Vec<_> = (0..nodes).collect();
    while let Some(index) = stack.pop() {
        if !std::mem::replace(&mut seen[index], true) {
            rows[items[index].layer].push(index);
            stack.extend(items[index].above.iter().rev());
        }
    }
    rows
}

/// The mean position of some neighbours of an item, or its own if there are none.
fn mean<'a>(items: &[Item], own: usize, neighbours: impl Iterator<Item = &'a usize>) -> f64 {
    let (sum, count) =
        neighbours.fold((0.0, 0.0), |(sum, count), &other| (sum + items[other].x, count + 1.0));
    if count == 0.0 { items[own].x } else { sum / count }
}

/// Sweeps down and up, sorting each row by its neighbours in the row before, and keeps the best order.
fn untangle(items: &mut [Item], rows: &mut Vec<Vec<usize>>) {
    rows.iter().for_each(|row| place(items, row, &vec![0.0; row.len()]));
    let mut best = (crossings(items, rows), rows.clone());
    for sweep in 0..2 * SWEEPS {
        let downwards = sweep % 2 == 0;
        for layer in 0..rows.len() {
            let layer = if downwards { layer } else { rows.len() - 1 - layer };
            let wish = |&at: &usize| {
                (mean(items, at, if downwards { &items[at].above } else { &items[at].below }.iter()), at)
            };
            let mut wishes: Vec<_> = rows[layer].iter().map(wish).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (wishes, row): (Vec<_>, Vec<_>) = wishes.into_iter().unzip();
            place(items, &row, &wishes);
            rows[layer] = row;
        }
        let crossings = crossings(items, rows);
        if crossings < best.0 {
            best = (crossings, rows.clone());
        }
    }
    *rows = best.1;
}

fn crossings(items: &[Item], rows: &[Vec<usize>]) -> usize {
    let mut count = 0;
    for row in rows {
        // The lower ends of the edges to the left, sorted.
        let mut ends: Vec<f64> = Vec::new();
        for &upper in row {
            let own = || items[upper].below.iter().map(|&lower| items[lower].x);
            count += own().map(|x| ends.len() - ends.partition_point(|&end| end <= x)).sum::<usize>();
            own().for_each(|x| ends.insert(ends.partition_point(|&end| end <= x), x));
        }
    }
    count
}

/// Keeps the order, and draws each item towards its neighbours.
fn straighten(items: &mut [Item], rows: &[Vec<usize>]) {
    rows.iter().for_each(|row| place(items, row, &vec![0.0; row.len()]));
    for row in std::iter::repeat_n(rows.iter().rev().chain(rows), SWEEPS).flatten() {
        let wish = |&at: &usize| mean(items, at, items[at].above.iter().chain(&items[at].below));
        let wishes: Vec<_> = row.iter().map(wish).collect();
        place(items, row, &wishes);
    }
}

/// The positions nearest to the wishes, by least squares, that keep the row's order and its gaps:
/// neighbours that would overlap are pooled and move as one.
fn place(items: &mut [Item], row: &[usize], wishes: &[f64]) {
    let mut offsets = vec![0.0; row.len()];
    for at in 1..row.len() {
        let widths = items[row[at - 1]].width + items[row[at]].width;
        offsets[at] = offsets[at - 1] + widths / 2.0 + if widths > 0.0 { NODE_GAP } else { BEND_GAP };
    }
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (wish, offset) in wishes.iter().zip(&offsets) {
        let (mut mean, mut count) = (wish - offset, 1);
        while let Some((other_mean, others)) = pools.pop_if(|(other_mean, _)| *other_mean > mean) {
            mean = (mean * count as f64 + other_mean * others as f64) / (count + others) as f64;
            count += others;
        }
        pools.push((mean, count));
    }
    let origins = pools.into_iter().flat_map(|(mean, count)| std::iter::repeat_n(mean, count));
    for ((&index, offset), origin) in row.iter().zip(offsets).zip(origins) {
        items[index].x = origin + offset;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Irregular but repeatable, with edges of many lengths.
    fn tangle(nodes: usize) -> Vec<(usize, usize)> {
        (1..nodes).flat_map(|to| [(to * 7919 % 101 % to, to), (to * 613 % 37 % to, to)]).collect()
    }

    #[test]
    fn premises_are_above_their_uses() {
        let edges = tangle(80);
        let Layout { centres, .. } = layout(80, &edges);
        assert!(edges.iter().all(|&(from, to)| centres[from].y + NODE_HEIGHT < centres[to].y));
    }

    #[test]
    fn boxes_stay_in_the_picture_and_clear_of_each_other_and_of_edges() {
        let Layout { centres, bends, size } = layout(80, &tangle(80));
        assert!(bends.iter().any(|bends| !bends.is_empty()));
        for (index, centre) in centres.iter().enumerate() {
            let clear = |other: &Point, gap| other.y != centre.y || (other.x - centre.x).abs() > gap;
            assert!(centres[..index].iter().all(|other| clear(other, NODE_WIDTH)));
            assert!(bends.iter().flatten().all(|bend| clear(bend, NODE_WIDTH / 2.0)));
            assert!(centre.x > NODE_WIDTH / 2.0 && centre.x < size.x - NODE_WIDTH / 2.0 && centre.y < size.y);
        }
    }

    #[test]
    fn a_tree_keeps_its_premises_in_order_and_centred() {
        let Layout { centres, .. } = layout(3, &[(1, 2), (0, 2)]);
        assert!(centres[1].x < centres[0].x);
        assert_eq!(centres[2].x, (centres[0].x + centres[1].x) / 2.0);
    }

    #[test]
    fn a_shared_premise_moves_between_the_others() {
        let Layout { centres, .. } = layout(6, &[(0, 3), (1, 3), (0, 4), (2, 4), (3, 5), (4, 5)]);
        assert!(centres[1].x < centres[0].x && centres[0].x < centres[2].x && centres[3].x < centres[4].x);
    }

    #[test]
    fn an_assumption_sits_just_above_its_use() {
        let Layout { centres, .. } = layout(4, &[(1, 2), (2, 3), (0, 3)]);
        assert_eq!(centres[0].y, centres[2].y);
    }

    #[test]
    fn nothing_takes_no_room() {
        assert_eq!(layout(0, &[]).size, Point::default());
    }
}

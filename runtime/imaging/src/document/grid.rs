//! A coarse map of a page, with one value for each square cell.

use std::collections::VecDeque;

#[derive(Clone)]
pub struct Grid<T> {
    pub height: usize,
    pub width: usize,
    pub cells: Vec<T>,
}

impl<T: Copy> Grid<T> {
    /// A grid of the same size, from the number of each cell.
    pub fn like<U>(&self, cell: impl FnMut(usize) -> U) -> Grid<U> {
        Grid {
            height: self.height,
            width: self.width,
            cells: (0..self.cells.len()).map(cell).collect(),
        }
    }

    /// The cells that share a side with one.
    pub fn neighbours(&self, at: usize) -> impl Iterator<Item = usize> + use<T> {
        let (row, col) = (at / self.width, at % self.width);
        let above = (row > 0).then(|| at - self.width);
        let below = (row + 1 < self.height).then_some(at + self.width);
        let (left, right) = ((col > 0).then(|| at - 1), (col + 1 < self.width).then_some(at + 1));
        [left, right, above, below].into_iter().flatten()
    }

    pub fn is_on_border(&self, at: usize) -> bool {
        self.neighbours(at).count() < 4
    }

    /// Combines the square that reaches `radius` cells from each. The edges repeat outwards.
    pub fn spread(&self, radius: usize, combine: impl Fn(T, T) -> T) -> Grid<T> {
        let pass = |grid: &Grid<T>, step: usize, length: usize| {
            grid.like(|at| {
                let place = at / step % length;
                let reach = place.saturating_sub(radius)..=(place + radius).min(length - 1);
                reach
                    .map(|to| grid.cells[at - place * step + to * step])
                    .fold(grid.cells[at], &combine)
            })
        };
        pass(&pass(self, 1, self.width), self.width, self.height)
    }

    /// Spreads the `more` and then the `less`, which fills dips that are up to twice `radius` wide. A
    /// dip at the border stays, as it may go on beyond.
    pub fn closed(
        &self,
        radius: usize,
        more: impl Fn(T, T) -> T,
        less: impl Fn(T, T) -> T,
    ) -> Grid<T> {
        let (height, width) = (self.height + 2 * radius, self.width + 2 * radius);
        let nearest = |place: usize, length: usize| place.saturating_sub(radius).min(length - 1);
        let repeated = |at| {
            self.cells
                [nearest(at / width, self.height) * self.width + nearest(at % width, self.width)]
        };
        let padded = Grid { height, width, cells: (0..height * width).map(repeated).collect() };
        let closed = padded.spread(radius, more).spread(radius, less);
        self.like(|at| closed.cells[(at / self.width + radius) * width + at % self.width + radius])
    }

    /// The groups of cells that can be reached from one another by steps between neighbours that
    /// `joins` allows.
    pub fn regions(&self, joins: impl Fn(T, T) -> bool) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.cells.len()];
        let mut regions = Vec::new();
        for start in 0..self.cells.len() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let (mut region, mut visited) = (vec![start], 0);
            while let Some(&at) = region.get(visited) {
                visited += 1;
                for next in self.neighbours(at) {
                    if !seen[next] && joins(self.cells[at], self.cells[next]) {
                        seen[next] = true;
                        region.push(next);
                    }
                }
            }
            regions.push(region);
        }
        regions
    }

    /// Gives each cell that is not `known` the value of the nearest one that is.
    pub fn fill_from(&mut self, known: &Grid<bool>) {
        let mut known = known.cells.clone();
        let mut queue: VecDeque<usize> = (0..known.len()).filter(|&at| known[at]).collect();
        while let Some(at) = queue.pop_front() {
            for next in self.neighbours(at) {
                if !std::mem::replace(&mut known[next], true) {
                    self.cells[next] = self.cells[at];
                    queue.push_back(next);
                }
            }
        }
    }
}

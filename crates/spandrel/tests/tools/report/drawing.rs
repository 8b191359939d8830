//! Reading a drawing as a person would: against the numbers on its axes.

pub type Point = [f64; 2];

pub struct Drawing(pub String);

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn number(element: &str, name: &str) -> f64 {
    attribute(element, name).parse().unwrap()
}

fn content(element: &str) -> &str {
    element.split(['>', '<']).nth(2).unwrap()
}

impl Drawing {
    pub fn elements(&self, tag: &str, class: &str) -> Vec<&str> {
        let opening = format!("<{tag} class=\"{class}\"");
        self.0.lines().filter(|line| line.starts_with(&opening)).collect()
    }

    pub fn texts(&self, class: &str) -> Vec<&str> {
        self.elements("text", class).into_iter().map(content).collect()
    }

    /// The first axis of each direction: a tick's value and place, and the units in a pixel.
    fn axis(&self, axis: usize) -> [f64; 3] {
        let name = ["x", "y"][axis];
        // Text is set on a baseline, 4 pixels under its middle.
        let tick = |text: &&str| {
            [content(text).parse::<f64>().unwrap(), number(text, name) - [0.0, 4.0][axis]]
        };
        let ticks: Vec<Point> =
            self.elements("text", &format!("tick {name}")).iter().map(tick).collect();
        let first = ticks.chunk_by(|one, next| one[0] < next[0]).next().unwrap();
        let ([from, start], [to, end]) = (first[0], first[first.len() - 1]);
        [from, start, (to - from) / (end - start)]
    }

    /// The size of a pixel along each axis.
    pub fn pixel(&self) -> Point {
        [0, 1].map(|axis| self.axis(axis)[2].abs())
    }

    pub fn read(&self, pixels: Point) -> Point {
        [0, 1].map(|axis| {
            let [value, place, factor] = self.axis(axis);
            value + (pixels[axis] - place) * factor
        })
    }

    /// Each run of points in an element, in pixels.
    pub fn runs(element: &str) -> Vec<Vec<Point>> {
        let point =
            |pair: &str| pair.split_once(',').map(|(x, y)| [x, y].map(|own| own.parse().unwrap()));
        let run = |run: &str| run.trim_end_matches('Z').split(' ').filter_map(point).collect();
        attribute(element, "d").split('M').skip(1).map(run).collect()
    }

    pub fn pixels(&self, class: &str) -> Vec<Vec<Point>> {
        self.elements("path", class).into_iter().flat_map(Drawing::runs).collect()
    }

    /// Each line or outline of a class, in the units of the axes.
    pub fn shapes(&self, class: &str) -> Vec<Vec<Point>> {
        let read = |run: Vec<Point>| run.into_iter().map(|point| self.read(point)).collect();
        self.pixels(class).into_iter().map(read).collect()
    }

    pub fn circles(&self, class: &str) -> Vec<(Point, f64)> {
        let circle = |own: &str| ([number(own, "cx"), number(own, "cy")], number(own, "r"));
        self.elements("circle", class).into_iter().map(circle).collect()
    }

    /// Whether two points are within the half pixel that the rounding of coordinates and ticks allows.
    pub fn is_near(&self, found: Point, expected: Point) -> bool {
        (0..2).all(|axis| (found[axis] - expected[axis]).abs() <= 0.5 * self.pixel()[axis])
    }

    /// Asserts that there are many points, and that each is on `curve`.
    #[track_caller]
    pub fn assert_follows(&self, points: &[Point], curve: impl Fn(f64) -> f64) {
        assert!(points.len() > 10, "{points:?}");
        for &[x, y] in points {
            assert!(
                self.is_near([x, y], [x, curve(x)]),
                "at {x}: drawn {y}, expected {}",
                curve(x)
            );
        }
    }

    #[track_caller]
    pub fn assert_has(&self, points: &[Point], expected: Point) {
        assert!(
            points.iter().any(|&own| self.is_near(own, expected)),
            "{expected:?} is not in {points:?}"
        );
    }
}

//! Cutting a section into panels on which Gauss's rule has converged.

use anyhow::{Result, ensure};

use super::{Compliance, Section};

const TOLERANCE: f64 = 1e-12;
const MOST_HALVINGS: usize = 40;

/// Gauss-Legendre points on one side of the middle, and their weights. Four are exact for the
/// polynomials of any load on a uniform panel.
const FOUR_POINTS: [(f64, f64); 2] = [
    (0.339_981_043_584_856_3, 0.652_145_154_862_546_1),
    (0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
];
const EIGHT_POINTS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

#[derive(Clone, Debug)]
pub struct Panel {
    pub start: f64,
    pub end: f64,
    uniform: Option<Compliance>,
}

impl Panel {
    pub fn is_uniform(&self) -> bool {
        self.uniform.is_some()
    }

    #[inline]
    pub fn integrate(
        &self,
        section: &Section,
        start: f64,
        end: f64,
        add: &mut impl FnMut(f64, f64, Compliance),
    ) {
        let (middle, half) = ((start + end) / 2.0, (end - start) / 2.0);
        let rule: &[_] = if self.is_uniform() { &FOUR_POINTS } else { &EIGHT_POINTS };
        for &(offset, weight) in rule {
            for t in [middle - half * offset, middle + half * offset] {
                add(t, half * weight, self.uniform.unwrap_or_else(|| section.compliance(t)));
            }
        }
    }
}

pub fn panels(section: &Section) -> Result<Vec<Panel>> {
    let mut panels = Vec::new();
    for run in section.knots().windows(2) {
        let [one, two, three] =
            [0.1, 0.4, 0.8].map(|u| section.compliance(run[0] + u * (run[1] - run[0])));
        if one == two && two == three {
            panels.push(Panel { start: run[0], end: run[1], uniform: Some(one) });
        } else {
            refine(section, run[0], run[1], 0, &mut panels)?;
        }
    }
    Ok(panels)
}

fn refine(
    section: &Section,
    start: f64,
    end: f64,
    halvings: usize,
    panels: &mut Vec<Panel>,
) -> Result<()> {
    let panel = Panel { start, end, uniform: None };
    let integrals = |start, end| {
        let mut sums = [0.0; 3];
        panel.integrate(section, start, end, &mut |_, weight, compliance| {
            let terms = [compliance.along, compliance.bending, compliance.shear];
            sums = std::array::from_fn(|i| sums[i] + weight * terms[i]);
        });
        sums
    };
    let middle = (start + end) / 2.0;
    let (whole, first, second) =
        (integrals(start, end), integrals(start, middle), integrals(middle, end));
    // A narrow panel's points are themselves rounded, which no halving can mend.
    let tolerance = TOLERANCE.max(4.0 * f64::EPSILON * end / (end - start));
    if (0..3).all(|i| (first[i] + second[i] - whole[i]).abs() <= tolerance * whole[i]) {
        panels.push(panel);
        return Ok(());
    }
    ensure!(
        halvings < MOST_HALVINGS,
        "a rigidity comes too near zero, or overflows, to be integrated"
    );
    refine(section, start, middle, halvings + 1, panels)?;
    refine(section, middle, end, halvings + 1, panels)
}

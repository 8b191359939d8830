//! A stiffness record, whose terms each have the units of their row and column.

use std::collections::HashMap;

use anyhow::Result;
use serde_json::Value;
use spandrel_frame::stiffness::Stiffness;
use spandrel_units::Dimension;

use crate::Converter;
use crate::rules::SECOND_ORDER;

impl Converter {
    pub(crate) fn stiffness(&self, record: &mut Value) -> Result<()> {
        let mut stiffness: Stiffness = serde_json::from_value(record.clone())?;
        self.phase(&mut stiffness);
        let Value::Object(keys) = serde_json::to_value(stiffness)? else { return Ok(()) };
        keys.into_iter().for_each(|(key, own)| record[key] = own);
        record.get_mut("second_order").map_or(Ok(()), |own| self.walk(own, SECOND_ORDER))
    }

    fn phase(&self, stiffness: &mut Stiffness) {
        // A displacement is work over its force.
        let factor = |row: Dimension, column: Dimension| {
            self.factor(row) * self.factor(column) / self.factor(Dimension::MOMENT)
        };
        let forces = stiffness.structure.joint_forces();
        let at_node = |slot: usize| forces[slot % forces.len()].dimension();
        let numbered = stiffness
            .equations
            .iter()
            .flat_map(|node| node.iter().enumerate().map(|(slot, &own)| (own, at_node(slot))));
        let of_equation: HashMap<i32, Dimension> = numbered.collect();
        let of_equation = |own: &i32| of_equation.get(own).copied().unwrap_or(Dimension::FORCE);
        for entries in [&mut stiffness.matrix, &mut stiffness.coupling, &mut stiffness.held] {
            for ((row, column), value) in
                entries.row.iter().zip(&entries.column).zip(&mut entries.value)
            {
                *value *= factor(of_equation(row), of_equation(column));
            }
        }
        for (row, terms) in stiffness.matrices.iter_mut().flat_map(|own| own.iter_mut().enumerate())
        {
            terms
                .iter_mut()
                .enumerate()
                .for_each(|(column, own)| *own *= factor(self.at_end(row), self.at_end(column)));
        }
        for (row, terms) in
            stiffness.springs.iter_mut().flat_map(|own| own.matrix.iter_mut().enumerate())
        {
            terms
                .iter_mut()
                .enumerate()
                .for_each(|(column, own)| *own *= factor(at_node(row), at_node(column)));
        }
        for tie in &mut stiffness.ties {
            let own = self.factor(at_node(tie.freedom));
            tie.terms
                .iter_mut()
                .for_each(|(equation, share)| *share *= self.factor(of_equation(equation)) / own);
        }
        stiffness.earlier.iter_mut().for_each(|own| self.phase(own));
        stiffness.units = self.to;
    }
}

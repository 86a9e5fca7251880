//! What was missing from a page or had to be guessed, gathered so that it is told in one line.

#[derive(Clone, Default)]
pub struct Flaws {
    remarks: Vec<&'static str>,
    /// Rows of fax data that are damaged or missing.
    pub bad_rows: usize,
}

impl Flaws {
    pub fn remark(&mut self, remark: &'static str) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    pub fn add(&mut self, later: Flaws) {
        later.remarks.into_iter().for_each(|remark| self.remark(remark));
        self.bad_rows += later.bad_rows;
    }

    pub fn summary(&self) -> Option<String> {
        let rows = match self.bad_rows {
            0 => None,
            1 => Some("1 row of fax data is damaged or missing".into()),
            rows => Some(format!("{rows} rows of fax data are damaged or missing")),
        };
        let all: Vec<&str> = rows.as_deref().into_iter().chain(self.remarks.clone()).collect();
        (!all.is_empty()).then(|| all.join("; "))
    }
}

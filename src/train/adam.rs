//! The Adam optimiser (Kingma and Ba, 2015).

const DECAYS: [f64; 2] = [0.9, 0.99];
const EPSILON: f64 = 1e-10;

#[derive(Clone, Debug)]
pub(super) struct Adam {
    /// The running mean and mean square of each entry of the gradient.
    moments: Vec<[f64; 2]>,
    /// Each decay to the power of the number of steps taken.
    remainders: [f64; 2],
}

impl Adam {
    pub fn new(parameters: usize) -> Self {
        Self { moments: vec![[0.0; 2]; parameters], remainders: [1.0; 2] }
    }

    pub fn step(&mut self, parameters: &mut [f64], gradient: &[f64], rate: f64) {
        self.remainders = [self.remainders[0] * DECAYS[0], self.remainders[1] * DECAYS[1]];
        let rate = rate * (1.0 - self.remainders[1]).sqrt() / (1.0 - self.remainders[0]);
        for ((parameter, &slope), [mean, square]) in
            parameters.iter_mut().zip(gradient).zip(&mut self.moments)
        {
            *mean += (1.0 - DECAYS[0]) * (slope - *mean);
            *square += (1.0 - DECAYS[1]) * (slope * slope - *square);
            *parameter -= rate * *mean / (square.sqrt() + EPSILON);
        }
    }
}

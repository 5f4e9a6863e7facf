//! A step on the fast path allocates nothing, so memory cannot grow with the length of a run.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use serde_json::json;

use crate::closed_loop::simulation;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Counts over the whole simulated step: sensors, lifting, adapter, controller, plant and score.
fn allocations_after_the_first_step(scenario: serde_json::Value) -> usize {
    let mut simulation = simulation(scenario);
    simulation.step();
    let before = ALLOCATIONS.get();
    for _ in 0..50 {
        simulation.step().unwrap();
    }
    ALLOCATIONS.get() - before
}

#[test]
fn a_fast_step_does_not_allocate() {
    for plant in ["pendulum", "arm", "quadrotor"] {
        for form in ["linear", "bilinear"] {
            for adapter in ["none", "paper", "offset", "filter"] {
                let scenario = json!({ "plant": plant, "form": form, "adapter": adapter, "snr_db": 30 });
                assert_eq!(allocations_after_the_first_step(scenario), 0, "{plant}, {form}, {adapter}");
            }
        }
    }
}

#[test]
fn nor_does_a_state_limit_but_clarabel_does() {
    for form in ["linear", "bilinear"] {
        let binding = json!({ "plant": "quadrotor", "form": form, "limits": { "x_z": [null, 0.2] } });
        assert_eq!(allocations_after_the_first_step(binding), 0);
    }
    let distant = json!({ "plant": "quadrotor", "limits": { "x_z": [-5, 5] } });
    assert_eq!(allocations_after_the_first_step(distant), 0);
    assert!(allocations_after_the_first_step(json!({ "plant": "quadrotor", "solver": "clarabel" })) > 0);
}

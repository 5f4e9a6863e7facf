//! The macros behind `fields.rs` and `overrides.rs`, which let each field be declared once.

use serde::{Deserialize, Deserializer};

/// Declares `Scenario` and `Event`, each with its own fields and those that they share.
///
/// A shared field is a value at t = 0 in a scenario, and a change in an event. Its `set` checks the
/// event's value and puts it into the `Settings`; its `get` reads it back for a saved scenario. An
/// `endable` field is one that an event can end with `null`.
macro_rules! scenario_and_event {
    (
        $(#[$scenario_doc:meta])*
        struct Scenario { $($(#[$own_attribute:meta])* $own:ident: $own_type:ty,)* }
        $(#[$event_doc:meta])*
        struct Event { $($(#[$extra_doc:meta])* $extra:ident: $extra_type:ty,)* }
        shared { $($(#[$doc:meta])* $field:ident: $type:ty { set: $set:expr, get: $get:expr, })* }
        endable { $($(#[$end_doc:meta])* $end:ident: $end_type:ty { set: $end_set:expr, get: $end_get:expr, })* }
    ) => {
        $(#[$scenario_doc])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Scenario {
            /// The format version.
            #[serde(skip_serializing_if = "is_default")]
            pub version: Option<u32>,
            /// `pendulum`, `arm`, `quadrotor` or a plant of the gallery. With `equations`, any name.
            pub plant: String,
            $($(#[$own_attribute])* #[serde(default, skip_serializing_if = "is_default")] pub $own: $own_type,)*
            $($(#[$doc])* #[serde(default, skip_serializing_if = "is_default")] pub $field: $type,)*
            $($(#[$end_doc])* #[serde(default, skip_serializing_if = "is_default")] pub $end: $end_type,)*
            /// Changes during the run, in any order.
            #[serde(default, skip_serializing_if = "is_default", deserialize_with = "timed_events")]
            pub events: Vec<Event>,
        }

        $(#[$event_doc])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Event {
            /// Seconds. The event applies before the first step at or after this time. Only an event
            /// that is applied by hand may leave it out of its JSON.
            pub at: f64,
            $($(#[$doc])* #[serde(skip_serializing_if = "is_default")] pub $field: $type,)*
            $(
                $(#[$end_doc])*
                /// `Some(None)`, or `null` in JSON, ends it.
                #[serde(skip_serializing_if = "is_default", deserialize_with = "present")]
                pub $end: Option<$end_type>,
            )*
            $($(#[$extra_doc])* #[serde(skip_serializing_if = "is_default")] pub $extra: $extra_type,)*
        }

        /// How an event in a scenario's list is read: there it must say when it happens.
        #[derive(Deserialize)]
        #[serde(remote = "Event", deny_unknown_fields, expecting = "an event")]
        struct TimedEvent {
            at: f64,
            $(#[serde(default)] $field: $type,)*
            $(#[serde(default, deserialize_with = "present")] $end: Option<$end_type>,)*
            $(#[serde(default)] $extra: $extra_type,)*
        }

        fn timed_events<'de, D: serde::Deserializer<'de>>(list: D) -> std::result::Result<Vec<Event>, D::Error> {
            #[derive(Deserialize)]
            #[serde(transparent)]
            struct Entry(#[serde(with = "TimedEvent")] Event);
            Ok(Vec::<Entry>::deserialize(list)?.into_iter().map(|entry| entry.0).collect())
        }

        impl Scenario {
            /// What the scenario holds outside `events`, as an event at t = 0.
            pub(super) fn start(&self) -> Event {
                Event { $($field: self.$field.clone(),)* $($end: Some(self.$end.clone()),)* ..Event::default() }
            }
        }

        impl Settings {
            /// The settings once `event` has happened, or what is wrong with it.
            pub(crate) fn after(mut self, event: &Event, plant: &Description) -> Result<Self> {
                type Set<T> = fn(&mut Settings, &T, &Description) -> Result<()>;
                $(($set as Set<$type>)(&mut self, &event.$field, plant)?;)*
                $(($end_set as Set<Option<$end_type>>)(&mut self, &event.$end, plant)?;)*
                Ok(self)
            }

            /// Writes these settings out in full, as the values that `scenario` starts with.
            pub(crate) fn write_into(&self, scenario: &mut Scenario, plant: &Description) {
                type Get<T> = fn(&Settings, &Description) -> T;
                $(scenario.$field = ($get as Get<$type>)(self, plant);)*
                $(scenario.$end = ($end_get as Get<$end_type>)(self, plant);)*
            }
        }
    };
}

/// Declares a struct of optional values, each of which overrides a place in some settings.
macro_rules! overrides {
    (
        $(#[$struct_doc:meta])*
        struct $name:ident of $settings:ident: $settings_type:ty {
            $($(#[$doc:meta])* $field:ident: $type:ty => $place:expr,)*
        }
    ) => {
        $(#[$struct_doc])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* #[serde(skip_serializing_if = "Option::is_none")] pub $field: Option<$type>,)*
        }

        impl $name {
            /// Every value of some settings.
            pub(crate) fn all_of($settings: &$settings_type) -> Self {
                Self { $($field: Some($place.clone()),)* }
            }

            /// Puts the values that are given into some settings.
            pub(super) fn write_over(&self, $settings: &mut $settings_type) {
                $(if let Some(value) = &self.$field { $place.clone_from(value); })*
            }
        }
    };
}

pub(super) use {overrides, scenario_and_event};

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Tells a `null` from a missing key.
pub(super) fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    value: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(value).map(Some)
}

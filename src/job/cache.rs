//! Keeps what is slow to build from one job to the next.

use std::any::Any;

use crate::{Error, Isa};

/// The transmitters, receivers or the like that were last used, latest last, each with the settings it was built for.
#[derive(Debug)]
pub(crate) struct Cache {
    isa: Isa,
    held: Vec<Box<dyn Any + Send>>,
}

impl Cache {
    /// Enough for the channels and bandwidth parts that take turns in a recording.
    const CAPACITY: usize = 8;

    pub fn new(isa: Isa) -> Self {
        Self { isa, held: Vec::new() }
    }

    /// The `T` that has these `settings`. If there is none, `build` makes it for the cache's instruction set.
    pub fn get_or_build<K: PartialEq + Any + Send, T: Any + Send>(
        &mut self,
        settings: K,
        build: impl FnOnce(Isa) -> Result<T, Error>,
    ) -> Result<&mut T, Error> {
        let fits = |held: &Box<dyn Any + Send>| held.downcast_ref::<(K, T)>().is_some_and(|held| held.0 == settings);
        let held = match self.held.iter().rposition(fits) {
            Some(at) => self.held.remove(at),
            None => Box::new((settings, build(self.isa)?)),
        };
        if self.held.len() == Self::CAPACITY {
            self.held.remove(0);
        }
        self.held.push(held);
        let held = self.held.last_mut().and_then(|held| held.downcast_mut::<(K, T)>());
        Ok(&mut held.expect("its type was checked or just chosen").1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_builds_only_when_settings_or_type_change() {
        let mut cache = Cache::new(Isa::best());
        assert_eq!(cache.get_or_build(1, |_| Ok("first")).copied(), Ok("first"));
        assert_eq!(cache.get_or_build(1, |_| Ok("second")).copied(), Ok("first"));
        assert_eq!(cache.get_or_build(2, |_| Ok("third")).copied(), Ok("third"));
        assert_eq!(cache.get_or_build(2, |_| Ok(4)).copied(), Ok(4));
        assert_eq!(cache.get_or_build(1, |_| Ok("fifth")).copied(), Ok("first"));
        (0..Cache::CAPACITY).for_each(|settings| _ = cache.get_or_build(settings, |_| Ok(())));
        assert_eq!(cache.get_or_build(1, |_| Ok("sixth")).copied(), Ok("sixth"));
    }
}
